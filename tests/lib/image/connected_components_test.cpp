// SPDX-License-Identifier: MIT

#include "image/connected_components.h"
#include "support.h"

namespace mrf::test {
namespace {

/// Moves the eight-connected pixels around (x, y) from `mask` to `numbers`.
Blob flood(PlaneF &mask, int x, int y, float number, PlaneF &numbers)
{
    Blob blob;
    std::vector<std::pair<int, int>> pending{{x, y}};
    while (!pending.empty()) {
        const auto [i, j] = pending.back();
        pending.pop_back();
        const Box pixel{i, j, i + 1, j + 1};
        if (pixel.within(Box::of(mask.size())).empty() || mask.at(i, j) == 0)
            continue;
        mask.at(i, j) = 0;
        numbers.at(i, j) = number;
        blob.box = blob.box.joined(pixel);
        ++blob.area;
        for (int k = 0; k < 9; ++k)
            pending.emplace_back(i + k % 3 - 1, j + k / 3 - 1);
    }
    return blob;
}

void checkComponents(const PlaneF &mask)
{
    PlaneF left = mask;
    PlaneF numbers(mask.size(), 0);
    std::vector<Blob> expected;
    for (int y = 0; y < mask.height(); ++y)
        for (int x = 0; x < mask.width(); ++x)
            if (left.at(x, y) > 0)
                expected.push_back(
                    flood(left, x, y, static_cast<float>(expected.size() + 1), numbers));

    const std::vector<Blob> blobs = connectedComponents(mask);
    ASSERT_EQ(blobs.size(), expected.size());
    PlaneF painted(mask.size(), 0);
    Box all;
    for (size_t i = 0; i < blobs.size(); ++i) {
        blobs[i].paint(painted, static_cast<float>(i + 1));
        EXPECT_EQ(blobs[i].area, expected[i].area);
        EXPECT_EQ(blobs[i].box, expected[i].box);
        EXPECT_EQ(blobs[i].sumOf(mask), expected[i].area);
        all = all.joined(expected[i].box);
    }
    EXPECT_TRUE(painted == numbers);
    EXPECT_EQ(boundingBox(mask), all);
}

MRF_PER_TARGET_SUITE(ConnectedComponents);

TEST_P(ConnectedComponents, MatchAFloodFill)
{
    Random random;
    forEachSize([&](Size size) {
        for (const float density : {0.0F, 0.01F, 0.2F, 0.4F, 0.6F, 1.0F})
            checkComponents(random.mask(size, density));
    });
}

TEST_P(ConnectedComponents, TheMainOnesLeaveOutSpecks)
{
    PlaneF mask({40, 5}, 0);
    std::fill_n(&mask.at(0, 0), 40, 1.0F);
    std::fill_n(&mask.at(0, 2), 3, 1.0F);
    std::fill_n(&mask.at(0, 4), 7, 1.0F);
    const std::vector<Blob> blobs = mainComponents(mask);
    ASSERT_EQ(blobs.size(), 2);
    EXPECT_EQ(blobs[0].area, 40);
    EXPECT_EQ(blobs[1].area, 7);
}

} // namespace
} // namespace mrf::test
