// SPDX-License-Identifier: MIT

#include "composite/keying.h"

#include "image/v210.h"
#include "support.h"

namespace mrf::test {
namespace {

/// With long runs of 0 and of 255, which take other paths.
PlaneU8 randomKey(Random &random, Size size)
{
    PlaneU8 key = random.bytes(size);
    for (int y = 0; y < size.height; ++y) {
        const int cut = random.integer(0, size.width);
        std::fill_n(key.row(y), cut, y % 2 * 255);
        std::fill(key.row(y) + random.integer(cut, size.width), key.row(y) + size.width,
                  y / 2 % 2 * 255);
    }
    return key;
}

TEST(Keying, AKeyIsFadedAndThenHeldOutAndThenCut)
{
    Random random;
    const Size size{75, 40};
    const std::array planes{random.bytes(size), random.bytes(size), random.bytes(size)};
    const PlaneU8 &key = planes[0];
    for (const uint8_t from : {0, 255})
        EXPECT_TRUE(matches(
            applyEffects(viewOf(key), size, {0.4F, from, viewOf(planes[1]), viewOf(planes[2])}),
            size,
            [&](int x, int y) {
                const double faded = 0.4 * key.at(x, y) + 0.6 * from;
                return std::min<double>(std::max<double>(faded, planes[1].at(x, y)),
                                        255 - planes[2].at(x, y));
            },
            0.51));
}

TEST(Keying, WritingOnlyTheChangedTilesGivesTheWholeKey)
{
    Random random;
    for (const Size size : {Size{75, 40}, Size{64, 33}, Size{5, 1}}) {
        PlaneU8 target = random.bytes(size);
        std::vector<TileState> written;
        for (int frame = 0; frame < 20; ++frame) {
            PlaneU8 key = random.bytes(size);
            Plane<TileState> tiles(tilesOf(size));
            for (int row = 0; row < tiles.height(); ++row) {
                for (int column = 0; column < tiles.width(); ++column) {
                    const auto state = static_cast<TileState>(random.integer(0, 2));
                    const Box box = tileAt(column, row, size);
                    tiles.at(column, row) = state;
                    if (state != TileState::Part)
                        paste(PlaneU8(box.size(), state == TileState::Whole ? 255 : 0), box.left,
                              box.top, key);
                }
            }
            if (frame % 6 == 4)
                tiles = {};
            writeChangedTiles(viewOf(key), tiles, size, {target.data(), target.stride()}, written);
            ASSERT_TRUE(matches(
                target, size, [&](int x, int y) { return key.at(x, y); }, 0));
        }
    }
}

TEST(Keying, AShapedFillIsScaledTowardsTheBlackOfItsFormat)
{
    Random random;
    for (const int width : {1, 47, 48, 250}) {
        const Size size{width, 35};
        const PlaneU8 key = randomKey(random, size);
        const Image3U8 before{random.bytes(size), random.bytes(size), random.bytes(size)};
        Image3U8 fill = before;
        premultiply(viewOf(key), 8, canvasOf(fill, {}));
        for (size_t c = 0; c < 3; ++c)
            EXPECT_TRUE(matches(
                fill[c], size,
                [&](int x, int y) {
                    return std::lerp(c == 0 ? 16.0 : 128.0, before[c].at(x, y),
                                     key.at(x, y) / 255.0);
                },
                0.51));
    }
}

TEST(Keying, AV210KeyRunsFrom64To940WithNeutralChroma)
{
    Random random;
    for (const int width : {1, 6, 49, 250}) {
        const PlaneU8 key = randomKey(random, {width, 8});
        PlaneU8 packed({(width + 5) / 6 * kV210GroupBytes, 8});
        writeV210Key(viewOf(key), {key.size(), {{{packed.data(), packed.stride()}}}, {}});
        PlaneU8 planes({2 * width + 2, 3});
        for (int y = 0; y < 8; ++y) {
            unpackV210(packed.row(y), width, 10, {planes.row(0), planes.row(1), planes.row(2)});
            for (ptrdiff_t x = 0; x < width; ++x) {
                ASSERT_NEAR(loadWide(planes.row(0) + 2 * x), 64 + 876 * key.row(y)[x] / 255.0, 0.5);
                ASSERT_EQ(loadWide(planes.row(1) + x / 2 * 2), 512);
                ASSERT_EQ(loadWide(planes.row(2) + x / 2 * 2), 512);
            }
        }
    }
}

} // namespace
} // namespace mrf::test
