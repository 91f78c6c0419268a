// SPDX-License-Identifier: MIT

#include "image/plane.h"

#include "support.h"

namespace mrf::test {
namespace {

TEST(Plane, CopiesAreIndependentAndMovesLeaveNothing)
{
    PlaneF original = Random().floats({5, 3}, 0, 1);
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
        const PlaneF source = random.floats({random.integer(1, 20), random.integer(1, 9)}, 0, 1);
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

} // namespace
} // namespace mrf::test
