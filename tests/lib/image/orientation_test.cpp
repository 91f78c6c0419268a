// SPDX-License-Identifier: MIT

#include "image/orientation.h"

#include "image/connected_components.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(Orientation, MovesABoxWithItsPixelsAndIsUndoneByItsInverse)
{
    Random random;
    for (int round = 0; round < 80; ++round) {
        const Orientation orientation = Orientation::ofTag(round % 8 + 1);
        const Size size{random.integer(1, 20), random.integer(1, 20)};
        const PlaneU8 stored = random.bytes(size);
        EXPECT_TRUE(orientation.inverse().apply(orientation.apply(stored)) == stored);

        const int left = random.integer(0, size.width - 1);
        const int top = random.integer(0, size.height - 1);
        const Box box{left, top, random.integer(left + 1, size.width),
                      random.integer(top + 1, size.height)};
        PlaneF mask(size, 0);
        paste(PlaneF(box.size(), 1), left, top, mask);
        EXPECT_EQ(boundingBox(orientation.apply(mask)), orientation.apply(box, size));
    }
}

} // namespace
} // namespace mrf::test
