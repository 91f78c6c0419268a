// SPDX-License-Identifier: MIT

#include "matte/combine.h"

#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{70, 50};

/// Each tile is clear, solid or noise.
TiledAlpha randomMatte(Random &random)
{
    TiledAlpha matte{random.bytes(kSize), Plane<TileState>(tilesOf(kSize))};
    for (int row = 0; row < matte.tiles.height(); ++row) {
        for (int column = 0; column < matte.tiles.width(); ++column) {
            const auto state = static_cast<TileState>(random.integer(0, 4) % 3);
            const Box tile = tileAt(column, row, kSize);
            matte.tiles.at(column, row) = state;
            if (state != TileState::Part)
                paste(PlaneU8(tile.size(), state == TileState::Whole ? 255 : 0), tile.left,
                      tile.top, matte.alpha);
        }
    }
    return matte;
}

TEST(CombineMattes, TheSumIsTheMattesOwnAndNeverAboveOne)
{
    Random random;
    TiledAlpha sum;
    for (int trial = 0; trial < 20; ++trial) {
        std::array mattes{randomMatte(random), randomMatte(random), randomMatte(random)};
        mattes[trial % 3].tiles = {};
        const std::array before = mattes;
        sum =
            combineMattes(std::array{mattes.data(), &mattes[1], &mattes[2]}, kSize, std::move(sum));
        const auto total = [](const auto &all, int x, int y) {
            return all[0].alpha.at(x, y) + all[1].alpha.at(x, y) + all[2].alpha.at(x, y);
        };
        ASSERT_TRUE(matches(sum.alpha, kSize, [&](int x, int y) { return total(mattes, x, y); }));
        // Each keeps its share.
        for (size_t i = 0; i < 3; ++i)
            ASSERT_TRUE(matches(
                mattes[i].alpha, kSize,
                [&](int x, int y) {
                    return before[i].alpha.at(x, y) * sum.alpha.at(x, y) /
                           std::max(1.0 * total(before, x, y), 1.0);
                },
                2));
    }
}

TEST(CombineMattes, TwoEdgesThatMeetLeaveNoSeamAndOneAloneStaysSoft)
{
    TiledAlpha first{PlaneU8({3, 1}, 100), {}};
    TiledAlpha second{PlaneU8({3, 1}, 0), {}};
    second.alpha.at(0, 0) = 90;
    second.alpha.at(1, 0) = 110;
    const TiledAlpha sum = combineMattes(std::array{&first, &second}, {3, 1}, {});
    EXPECT_TRUE(matches(sum.alpha, {3, 1}, [](int x, int /*y*/) { return x < 2 ? 255 : 100; }));
    const PlaneU8 labels = strongestOf(std::array<const TiledAlpha *, 2>{&first, &second}, {3, 1});
    EXPECT_TRUE(matches(labels, {3, 1}, [](int x, int /*y*/) { return (x + 1) % 3; }));
}

} // namespace
} // namespace mrf::test
