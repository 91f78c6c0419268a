// SPDX-License-Identifier: MIT

#include "detect/person_search.h"

#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{320, 180};

/// A person is wherever V is high.
Image3U8 imageWith(const Box &person)
{
    Image3U8 image{PlaneU8(kSize, 150), PlaneU8(kSize, 128), PlaneU8(kSize, 128)};
    paste(PlaneU8(person.size(), 200), person.left, person.top, image[2]);
    return image;
}

PlaneU8 exactModel(const Image3U8 &image)
{
    return toBytes(greater(toFloats(image[2]), 160.0F) * 255.0F);
}

TEST(PersonSearch, FindsAPersonAnywhereFromCropsThatTheyFill)
{
    for (const int left : {0, 70, 130, 260}) {
        const Image3U8 image = imageWith({left, 60, left + 60, 180});
        Size last;
        const PlaneU8 found = findPerson(
            [&](const Image3U8 &input) {
                last = input[0].size();
                EXPECT_LE(last.width, last.height);
                return exactModel(input);
            },
            image);
        EXPECT_TRUE(found == exactModel(image)) << left;
        EXPECT_LT(last.area(), 2 * 60 * 120) << left;
    }
}

TEST(PersonSearch, FindsNobodyInASpeckAnUncertainMapOrAFailedModel)
{
    EXPECT_TRUE(findPerson(exactModel, imageWith({50, 50, 60, 60})).empty());
    const Image3U8 image = imageWith({100, 60, 160, 180});
    EXPECT_TRUE(findPerson([](const Image3U8 &) { return PlaneU8({8, 8}, 180); }, image).empty());
    EXPECT_TRUE(findPerson([](const Image3U8 &) { return PlaneU8(); }, image).empty());
}

} // namespace
} // namespace mrf::test
