// SPDX-License-Identifier: MIT

#include "matte/soft_edge.h"

#include <numeric>

#include "base/thread_pool.h"
#include "matte/boundary_band.h"
#include "matte/edge_tiles.h"

namespace mrf {
namespace {

constexpr uint8_t kSomeForeground = 1;
constexpr uint8_t kSomeBackground = 2;

/// Flags for the classes in each column of the band, from row `first` to row `last`.
PlaneU8 contentsOfColumns(const BoundaryBand &band, int first, int last)
{
    const int width = band.coverage.width();
    PlaneU8 columns({width, 1}, 0);
    uint8_t *contents = columns.data();
    for (int y = first; y <= last; ++y) {
        const uint8_t *coverage = band.coverage.row(y);
        const uint8_t *near = band.proximity.empty() ? coverage : band.proximity.row(y);
        for (int x = 0; x < width; ++x)
            contents[x] |= ((coverage[x] | near[x]) != 0 ? kSomeForeground : 0) |
                           (coverage[x] != BoundaryBand::kFullCoverage ? kSomeBackground : 0);
    }
    return columns;
}

/// Finds, from the band alone, the tiles in which alpha can be soft. Alpha is 0 outside `valid`.
Plane<TileState> classifyTiles(const EdgeInputs &edge, const Box &valid)
{
    const Size frame = edge.frame.size;
    Plane<TileState> tiles(tilesOf(frame), TileState::None);
    const Size end = tilesOf({valid.right, valid.bottom});
    std::vector<std::pair<int, int>> spans(end.width);
    for (int column = 0; column < end.width; ++column)
        spans[column] = edge.across.under(column * kTile, kTile);
    for (int row = valid.top / kTile; row < end.height; ++row) {
        const auto [top, bottom] = edge.down.under(row * kTile, kTile);
        const PlaneU8 columns = contentsOfColumns(edge.band, top, bottom);
        for (int column = valid.left / kTile; column < end.width; ++column) {
            const auto [left, right] = spans[column];
            const int contents =
                std::reduce(columns.data() + left, columns.data() + right + 1, 0, std::bit_or());
            if (contents & kSomeForeground) {
                const Box tile = tileAt(column, row, frame);
                const bool whole = contents == kSomeForeground && tile.within(valid) == tile;
                tiles.at(column, row) = whole ? TileState::Whole : TileState::Part;
            }
        }
    }
    return tiles;
}

void fill(const Box &box, uint8_t value, PlaneU8 &alpha)
{
    for (int y = box.top; y < box.bottom; ++y)
        std::fill_n(alpha.row(y) + box.left, box.width(), value);
}

void clearOutside(const Box &valid, const Box &tile, PlaneU8 &alpha)
{
    const Box inside = tile.within(valid);
    if (inside == tile)
        return;
    const PlaneU8 kept = crop(alpha, inside);
    fill(tile, 0, alpha);
    paste(kept, inside.left, inside.top, alpha);
}

/// Updates one row of tiles, whose previous states are `last`.
void paintTiles(const EdgeInputs &edge, const Box &valid, const Plane<TileState> &last, int row,
                TiledAlpha &matte)
{
    const Size frame = edge.frame.size;
    std::vector<int> soft;
    for (int column = 0; column < last.width(); ++column) {
        const TileState state = matte.tiles.at(column, row);
        if (state == TileState::Part)
            soft.push_back(column);
        else if (state != last.at(column, row))
            fill(tileAt(column, row, frame), state == TileState::Whole ? 255 : 0, matte.alpha);
    }
    if (!soft.empty())
        paintEdgeTiles(edge, soft, row, matte.alpha);
    for (const int column : soft)
        clearOutside(valid, tileAt(column, row, frame), matte.alpha);
}

} // namespace

TiledAlpha softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                     TiledAlpha last)
{
    const Roi &inWorking = segmentation.view;
    const Roi view{inWorking.left * factor, inWorking.top * factor,
                   inWorking.step * static_cast<float>(factor), inWorking.size};
    const Box valid = view.toParent(Box::of(view.size)).within(Box::of(frame.size));
    EdgeInputs edge{.frame = frame,
                    .toWorking = frame.colourimetry.toWorking(),
                    .hasPrevious = last.alpha.size() == frame.size,
                    .segmentation = segmentation,
                    .across = {view.left, view.step, view.size.width},
                    .down = {view.top, view.step, view.size.height},
                    .band = boundaryBandOf(segmentation)};
    if (!edge.hasPrevious)
        last = {PlaneU8(frame.size, 0), {tilesOf(frame.size), TileState::None}};
    else if (last.tiles.empty())
        last.tiles = {tilesOf(frame.size), TileState::Part};

    TiledAlpha matte{std::move(last.alpha), {}};
    const auto colourOf = [&](Side side) {
        return localMeanColour(segmentation.picture, edge.band, side);
    };
    parallelInvoke([&] { edge.foreground = colourOf(Side::Subject); },
                   [&] { edge.background = colourOf(Side::Background); },
                   [&] { matte.tiles = classifyTiles(edge, valid); });
    parallelFor(matte.tiles.height(),
                [&](int row) { paintTiles(edge, valid, last.tiles, row, matte); });
    return matte;
}

} // namespace mrf
