// SPDX-License-Identifier: MIT

#include "matte/guided_upsampling.h"

#include <numeric>

#include "base/thread_pool.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

constexpr float kCertainLevels = 255 * LinearAlpha::kCertain;

PlaneU8 contentsOf(const CoarseImage &coarse, const PlaneF &value)
{
    PlaneU8 contents(coarse.labels.size());
    std::transform(coarse.labels.data(), coarse.labels.data() + contents.paddedCount(),
                   contents.data(),
                   [](uint8_t label) { return label != 0 ? kSomeForeground : kSomeBackground; });
    coarse.band.unpack(toBytes(greater(value, -LinearAlpha::kCertain) * float{kSomeForeground} +
                               greater(LinearAlpha::kCertain, value) * float{kSomeBackground}),
                       contents);
    return contents;
}

/// The flags of each column, from row `first` to row `last`.
PlaneU8 contentsOfColumns(const PlaneU8 &contents, int first, int last)
{
    const int width = contents.width();
    PlaneU8 columns({width, 1}, 0);
    for (int y = first; y <= last; ++y)
        std::transform(contents.row(y), contents.row(y) + width, columns.data(), columns.data(),
                       std::bit_or<uint8_t>());
    return columns;
}

/// The coarse pixels under each run of soft tiles.
std::vector<Box> supportOf(const EdgeTerms &edge, const Plane<TileState> &tiles)
{
    std::vector<Box> boxes;
    for (int row = 0; row < tiles.height(); ++row) {
        const TileState *first = tiles.row(row);
        const TileState *end = first + tiles.width();
        for (const TileState *at = first; (at = std::find(at, end, TileState::Part)) != end;) {
            const auto begin = static_cast<int>(at - first);
            at = std::find_if(at, end, [](TileState state) { return state != TileState::Part; });
            const auto [left, right] =
                edge.across.under(begin * kTile, static_cast<int>(at - first - begin) * kTile);
            const auto [top, bottom] = edge.down.under(row * kTile, kTile);
            boxes.push_back({left, top, right + 1, bottom + 1});
        }
    }
    return boxes;
}

/// The linear functions in terms of the frame's unconverted samples. They are defined on the band,
/// and within `support`.
std::array<PlaneF, kTerms> termsOf(const ColourMatrix &toWorking, const CoarseImage &coarse,
                                   LinearAlpha linear, const std::vector<Box> &support)
{
    std::array<PlaneF, kTerms> packed;
    std::fill_n(packed.begin(), kOffset, PlaneF(coarse.band.packedSize(), 0));
    packed[kOffset] = (std::move(linear.value) + 0.5F) * 255.0F;
    packed[kRate] = std::move(linear.rate);
    for (size_t c = 0; c < 3; ++c) {
        for (size_t term = 0; term <= kOffset; ++term)
            addScaled(packed[term], linear.slope[c], 255 * toWorking[c][term]);
        addProduct(packed[kOffset], linear.slope[c], coarse.colours[c], -255);
    }

    std::array<PlaneF, kTerms> terms;
    parallelFor(kTerms, [&](size_t term) {
        const float background = term == kOffset ? 127.5F - kCertainLevels : term == kRate ? 1 : 0;
        const float perLabel = term == kOffset ? 2 * kCertainLevels : 0;
        terms[term] = PlaneF(coarse.labels.size());
        for (const Box &box : support) {
            for (int y = box.top; y < box.bottom; ++y) {
                const uint8_t *labels = coarse.labels.row(y);
                std::transform(labels + box.left, labels + box.right, terms[term].row(y) + box.left,
                               [=](float label) { return background + label * perLabel; });
            }
        }
        coarse.band.unpack(packed[term], terms[term]);
    });
    return terms;
}

/// Finds the tiles in which alpha can be soft. Alpha is 0 outside `valid`.
Plane<TileState> classifyTiles(const EdgeTerms &edge, Size frame, const Box &valid)
{
    Plane<TileState> tiles(tilesOf(frame), TileState::None);
    const Size end = tilesOf({valid.right, valid.bottom});
    std::vector<std::pair<int, int>> spans(end.width);
    for (int column = 0; column < end.width; ++column)
        spans[column] = edge.across.under(column * kTile, kTile);
    for (int row = valid.top / kTile; row < end.height; ++row) {
        const auto [top, bottom] = edge.down.under(row * kTile, kTile);
        const PlaneU8 columns = contentsOfColumns(edge.contents, top, bottom);
        for (int column = valid.left / kTile; column < end.width; ++column) {
            const auto [left, right] = spans[column];
            const int flags =
                std::reduce(columns.data() + left, columns.data() + right + 1, 0, std::bit_or());
            if (flags & kSomeForeground) {
                const Box tile = tileAt(column, row, frame);
                const bool whole = flags == kSomeForeground && tile.within(valid) == tile;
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

} // namespace

GuidedUpsampler::GuidedUpsampler(const FrameView &frame, const CoarseImage &coarse,
                                 LinearAlpha linear)
    : toWorking_(frame.colourimetry.toWorking()),
      valid_(coarse.view.toParent(Box::of(coarse.view.size)).within(Box::of(frame.size))),
      edge_{.across = {coarse.view.left, coarse.view.step, coarse.view.size.width},
            .down = {coarse.view.top, coarse.view.step, coarse.view.size.height},
            .contents = contentsOf(coarse, linear.value),
            .terms = {}},
      tiles_(classifyTiles(edge_, frame.size, valid_))
{
    edge_.terms = termsOf(toWorking_, coarse, std::move(linear), supportOf(edge_, tiles_));
}

bool GuidedUpsampler::suits(const FrameView &frame) const
{
    return frame.colourimetry.toWorking() == toWorking_;
}

TiledAlpha GuidedUpsampler::operator()(const FrameView &frame, TiledAlpha last) const
{
    const bool hasPrevious = !last.alpha.empty();
    if (!hasPrevious)
        last = {PlaneU8(frame.size, 0), {tilesOf(frame.size), TileState::None}};
    else if (last.tiles.empty())
        last.tiles = {tilesOf(frame.size), TileState::Part};

    PlaneU8 &alpha = last.alpha;
    parallelFor(tiles_.height(), [&](int row) {
        std::vector<int> soft;
        for (int column = 0; column < tiles_.width(); ++column) {
            const TileState state = tiles_.at(column, row);
            if (state == TileState::Part)
                soft.push_back(column);
            else if (state != last.tiles.at(column, row))
                fill(tileAt(column, row, frame.size), state == TileState::Whole ? 255 : 0, alpha);
        }
        if (!soft.empty())
            paintEdgeTiles(frame, edge_, hasPrevious, soft, row, alpha);
        for (const int column : soft)
            clearOutside(valid_, tileAt(column, row, frame.size), alpha);
    });
    return {std::move(alpha), tiles_};
}

} // namespace mrf
