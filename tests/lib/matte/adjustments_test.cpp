// SPDX-License-Identifier: MIT

#include "disc_mask.h"
#include "matte/adjustments.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(MatteAdjustments, GrowMovesTheOutlineAlikeInAllDirections)
{
    for (const double grow : {-12.0, -3.0, -1.0, 1.0, 2.0, 3.0, 7.0, 18.0}) {
        const PlaneU8 matte = adjustMatte(disc(), {grow, 0, false});
        const auto wrong = [&](int x, int y) {
            const double distance = outside(x, y) - grow;
            return std::abs(distance) > 1.3 + 0.08 * std::abs(grow) &&
                   matte.at(x, y) != (distance < 0 ? 255 : 0);
        };
        EXPECT_EQ(countOf(kDiscFrame, wrong), 0) << grow;
    }
}

TEST(MatteAdjustments, GrowShiftsASoftEdgeByFractionsAndIgnoresTheBorder)
{
    const auto edge = [](double at) {
        return bytesOf({61, 9}, [at](int x, int) {
            return std::clamp(static_cast<int>((at - x) * 20), 0, 240);
        });
    };
    for (const double grow : {-7.0, -0.5, 2.25, 9.0})
        EXPECT_TRUE(adjustMatte(edge(30), {grow, 0, false}) == edge(30 + grow)) << grow;
}

TEST(MatteAdjustments, FeatherFadesEvenlyOverItsRadius)
{
    for (const int reach : {1, 2, 5, 12, 31}) {
        const PlaneU8 step = bytesOf({100, 3}, [](int x, int) { return x < 50 ? 0 : 255; });
        const PlaneU8 matte = adjustMatte(step, {0, static_cast<double>(reach), false});
        EXPECT_TRUE(std::is_sorted(matte.row(1), matte.row(1) + 100));
        EXPECT_EQ(matte.at(49 - reach, 1), 0);
        EXPECT_EQ(matte.at(50 + reach, 1), 255);
        EXPECT_GT(matte.at(49 - reach / 2, 1), 0);
        EXPECT_NEAR(matte.at(49, 1) + matte.at(50, 1), 255, 3);
    }
}

TEST(MatteAdjustments, TakesAnyRadiusOnAnySize)
{
    for (const Size size : {Size{1, 1}, Size{2, 40}, Size{33, 2}}) {
        EXPECT_TRUE(adjustMatte({size, 255}, {-256, 256, false}) == PlaneU8(size, 255));
        EXPECT_TRUE(adjustMatte({size, 0}, {256, 3.5, true}) == PlaneU8(size, 255));
    }
}

} // namespace
} // namespace mrf::test
