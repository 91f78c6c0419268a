// SPDX-License-Identifier: MIT

#include "matte/soft_edge.h"

#include <numeric>

#include "base/thread_pool.h"
#include "matte/edge_tiles.h"
#include "matte/fg_bg_colours.h"

namespace mrf {
namespace {

constexpr uint8_t kSomeSubject = 1;
constexpr uint8_t kSomeBackground = 2;

/// What each of the outline's columns has, from row `first` to row `last`.
PlaneU8 contentsOfColumns(const BoundaryBand &outline, int first, int last)
{
    const int width = outline.coverage.width();
    PlaneU8 columns({width, 1}, 0);
    uint8_t *contents = columns.data();
    for (int y = first; y <= last; ++y) {
        const uint8_t *coverage = outline.coverage.row(y);
        const uint8_t *near = outline.proximity.empty() ? coverage : outline.proximity.row(y);
        for (int x = 0; x < width; ++x)
            contents[x] |= ((coverage[x] | near[x]) != 0 ? kSomeSubject : 0) |
                           (coverage[x] != BoundaryBand::kFullCoverage ? kSomeBackground : 0);
    }
    return columns;
}

/// Says from the outline alone where alpha can be soft. It is 0 outside `known`.
Plane<TileState> coversOf(const EdgeInputs &edge, const Box &known)
{
    const Size frame = edge.frame.size;
    Plane<TileState> tiles(tilesOf(frame), TileState::None);
    const Size end = tilesOf({known.right, known.bottom});
    std::vector<std::pair<int, int>> spans(end.width);
    for (int column = 0; column < end.width; ++column)
        spans[column] = edge.across.under(column * kTile, kTile);
    for (int row = known.top / kTile; row < end.height; ++row) {
        const auto [top, bottom] = edge.down.under(row * kTile, kTile);
        const PlaneU8 columns = contentsOfColumns(edge.outline, top, bottom);
        for (int column = known.left / kTile; column < end.width; ++column) {
            const auto [left, right] = spans[column];
            const int contents =
                std::reduce(columns.data() + left, columns.data() + right + 1, 0, std::bit_or());
            if (contents & kSomeSubject) {
                const Box tile = tileAt(column, row, frame);
                const bool whole = contents == kSomeSubject && tile.within(known) == tile;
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

void clearOutside(const Box &known, const Box &tile, PlaneU8 &alpha)
{
    const Box inside = tile.within(known);
    if (inside == tile)
        return;
    const PlaneU8 kept = crop(alpha, inside);
    fill(tile, 0, alpha);
    paste(kept, inside.left, inside.top, alpha);
}

/// Brings one row of tiles from the `last` covers to the matte's own.
void paintTiles(const EdgeInputs &edge, const Box &known, const Plane<TileState> &last, int row,
                TiledAlpha &matte)
{
    const Size frame = edge.frame.size;
    std::vector<int> soft;
    for (int column = 0; column < last.width(); ++column) {
        const TileState cover = matte.tiles.at(column, row);
        if (cover == TileState::Part)
            soft.push_back(column);
        else if (cover != last.at(column, row))
            fill(tileAt(column, row, frame), cover == TileState::Whole ? 255 : 0, matte.alpha);
    }
    if (!soft.empty())
        paintEdgeTiles(edge, soft, row, matte.alpha);
    for (const int column : soft)
        clearOutside(known, tileAt(column, row, frame), matte.alpha);
}

} // namespace

TiledAlpha softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                     TiledAlpha last)
{
    const Roi &inScene = segmentation.view;
    const Roi view{inScene.left * factor, inScene.top * factor,
                   inScene.step * static_cast<float>(factor), inScene.size};
    const Box known = view.toParent(Box::of(view.size)).within(Box::of(frame.size));
    EdgeInputs edge{.frame = frame,
                    .toWorking = frame.colourimetry.toWorking(),
                    .steady = last.alpha.size() == frame.size,
                    .segmentation = segmentation,
                    .across = {view.left, view.step, view.size.width},
                    .down = {view.top, view.step, view.size.height},
                    .outline = boundaryBandOf(segmentation)};
    if (!edge.steady)
        last = {PlaneU8(frame.size, 0), {tilesOf(frame.size), TileState::None}};
    else if (last.tiles.empty())
        last.tiles = {tilesOf(frame.size), TileState::Part};

    TiledAlpha matte{std::move(last.alpha), {}};
    const auto colourOf = [&](Side side) {
        return localMeanColour(segmentation.picture, edge.outline, side);
    };
    parallelInvoke([&] { edge.subject = colourOf(Side::Subject); },
                   [&] { edge.background = colourOf(Side::Background); },
                   [&] { matte.tiles = coversOf(edge, known); });
    parallelFor(matte.tiles.height(),
                [&](int row) { paintTiles(edge, known, last.tiles, row, matte); });
    return matte;
}

} // namespace mrf
