// SPDX-License-Identifier: MIT

#include "image/plane.h"

#include "image/connected_components.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(Plane, CopiesAreIndependentAndMovesLeaveNothing)
{
    PlaneF original = Random().field({5, 3}, 0, 1);
    PlaneF copy = original;
    EXPECT_TRUE(copy == original);
    copy.at(4, 2) = 2;
    EXPECT_FALSE(copy == original);

    const float *samples = original.data();
    const PlaneF moved = std::exchange(original, {});
    EXPECT_EQ(moved.data(), samples);
    EXPECT_TRUE(original.empty());
}

TEST(Plane, CropRepeatsTheBorder)
{
    Random random;
    for (int trial = 0; trial < 200; ++trial) {
        const PlaneF source = random.field({random.integer(1, 20), random.integer(1, 9)}, 0, 1);
        const Box box = Box::of({random.integer(1, 40), random.integer(1, 9)})
                            .moved(random.integer(-45, 25), random.integer(-10, 10));
        ASSERT_TRUE(matches(crop(source, box), box.size(), [&](int x, int y) {
            return clampedAt(source, box.left + x, box.top + y);
        })) << box;
    }
}

TEST(Plane, PasteTouchesOnlyItsPart)
{
    PlaneU8 target({20, 6}, 1);
    paste(PlaneU8({3, 2}, 9), 16, 4, target);
    EXPECT_TRUE(
        matches(target, {20, 6}, [](int x, int y) { return x >= 16 && x < 19 && y >= 4 ? 9 : 1; }));
}

TEST(Geometry, BoxesJoinAndIntersect)
{
    const Box box{1, 2, 5, 6};
    EXPECT_EQ(box.joined({}), box);
    EXPECT_EQ(Box().joined(box), box);
    EXPECT_EQ(box.joined({4, 0, 9, 3}), (Box{1, 0, 9, 6}));
    EXPECT_EQ(box.within({4, 0, 9, 3}), (Box{4, 2, 5, 3}));
    EXPECT_TRUE(box.within({7, 7, 9, 9}).empty());
}

TEST(Geometry, ViewportsCoverWholeScenePixels)
{
    EXPECT_EQ(Roi::covering({10, 3}, 1.5F).size, (Size{7, 2}));
    EXPECT_EQ((Roi{10, 20, 1.5F, {}}.toParent(Box{1, 1, 3, 4})), (Box{11, 21, 15, 26}));
}

/// Moves the eight-connected pixels round (x, y) from `mask` to `numbers`.
Blob flood(PlaneF &mask, int x, int y, float number, PlaneF &numbers)
{
    Blob region;
    std::vector<std::pair<int, int>> pending{{x, y}};
    while (!pending.empty()) {
        const auto [i, j] = pending.back();
        pending.pop_back();
        const Box pixel{i, j, i + 1, j + 1};
        if (pixel.within(Box::of(mask.size())).empty() || mask.at(i, j) == 0)
            continue;
        mask.at(i, j) = 0;
        numbers.at(i, j) = number;
        region.box = region.box.joined(pixel);
        ++region.area;
        for (int k = 0; k < 9; ++k)
            pending.emplace_back(i + k % 3 - 1, j + k / 3 - 1);
    }
    return region;
}

void checkRegions(const PlaneF &mask)
{
    PlaneF left = mask;
    PlaneF numbers(mask.size(), 0);
    std::vector<Blob> expected;
    for (int y = 0; y < mask.height(); ++y)
        for (int x = 0; x < mask.width(); ++x)
            if (left.at(x, y) > 0)
                expected.push_back(
                    flood(left, x, y, static_cast<float>(expected.size() + 1), numbers));

    const std::vector<Blob> regions = connectedComponents(mask);
    ASSERT_EQ(regions.size(), expected.size());
    PlaneF painted(mask.size(), 0);
    Box all;
    for (size_t i = 0; i < regions.size(); ++i) {
        regions[i].paint(painted, static_cast<float>(i + 1));
        EXPECT_EQ(regions[i].area, expected[i].area);
        EXPECT_EQ(regions[i].box, expected[i].box);
        EXPECT_EQ(regions[i].sumOf(mask), expected[i].area);
        all = all.joined(expected[i].box);
    }
    EXPECT_TRUE(painted == numbers);
    EXPECT_EQ(boundingBox(mask), all);
}

MRF_PER_TARGET_SUITE(Regions);

TEST_P(Regions, MatchAFloodFill)
{
    Random random;
    forEachSize([&](Size size) {
        for (const float density : {0.0F, 0.01F, 0.2F, 0.4F, 0.6F, 1.0F})
            checkRegions(random.mask(size, density));
    });
}

} // namespace
} // namespace mrf::test
