// SPDX-License-Identifier: MIT

#include "matte/edge_tiles.h"

#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/edge_tiles.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/vector_array-inl.h"
#include "image/interpolate-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// Smoothing aims this many levels beyond the range, or rounding would stop it short of 0 and 255.
constexpr float kOvershoot = 5;

/// One component of the frame, at the pixels of one tile after another. Subsampled chroma is
/// repeated, as it is in the working frame.
class Samples {
public:
    Samples(const Component &component, Size frame, int top, int bottom)
        : component_(fromRow(component, top)),
          size_(samplesOf(component, {frame.width, bottom - top}))
    {
    }

    HWY_INLINE void prefetch(int left) const
    {
        const Component tile = fromPixel(component_, left, 0);
        for (int row = 0; row < size_.height; ++row)
            hwy::Prefetch(tile.row(row));
    }

    /// The result is planar, and can be read a whole tile wide. It lasts until the next call.
    Component tileAt(int left)
    {
        const Component tile = fromPixel(component_, left, 0);
        const int rest = size_.width - (left >> tile.shiftX);
        if (tile.pixelStep == 1 && rest >= kTile)
            return tile;
        copySamples(tile, {std::min(rest, kTile >> tile.shiftX), size_.height},
                    {copy_[0].data(), kTile});
        return {copy_[0].data(), kTile, 1, tile.shiftX, tile.shiftY};
    }

private:
    Component component_;
    Size size_;
    std::array<std::array<uint8_t, kTile>, kTile> copy_{};
};

/// Paints tiles that share their rows.
class TilePainter {
public:
    TilePainter(const FrameView &frame, const EdgeTerms &edge, bool hasPrevious, int top,
                int bottom)
        : edge_(edge), hasPrevious_(hasPrevious), top_(top), height_(bottom - top),
          rows_(edge.down, top, bottom), samples_{
                                             Samples(frame.components[0], frame.size, top, bottom),
                                             Samples(frame.components[1], frame.size, top, bottom),
                                             Samples(frame.components[2], frame.size, top, bottom)}
    {
    }

    /// A tile's rows are far apart in memory, so they are fetched while the tile before is painted.
    /// Unless this is inlined, GCC drops its calls as having no effect.
    HWY_INLINE void prefetch(int left, const PlaneU8 &matte) const
    {
        for (const Samples &samples : samples_)
            samples.prefetch(left);
        for (int row = 0; row < height_; ++row)
            hwy::Prefetch(matte.row(top_ + row) + left);
    }

    void paint(int left, PlaneU8 &matte)
    {
        const std::array tile{samples_[0].tileAt(left), samples_[1].tileAt(left),
                              samples_[2].tileAt(left)};
        for (int x = left; x < left + kTile; x += laneCount()) {
            const WritableComponent out{matte.row(top_) + x, matte.stride()};
            if (const auto [begin, end] = fillCertainRows(x, out); begin < end)
                paintRows(x, begin, end,
                          {fromPixel(tile[0], x - left, 0), fromPixel(tile[1], x - left, 0),
                           fromPixel(tile[2], x - left, 0)},
                          out);
        }
    }

private:
    /// Fills the rows at the top and the bottom in which one vector of columns has one class only.
    /// Returns the range of the others.
    HWY_INLINE std::pair<int, int> fillCertainRows(int x, const WritableComponent &out) const
    {
        const auto [first, last] = edge_.across.under(x, laneCount());
        std::array<uint8_t, kMaxSamples> contents{};
        for (int row = 0; row < rows_.count; ++row) {
            const uint8_t *flags = edge_.contents.row(rows_.first + row);
            int all = 0;
#pragma GCC unroll 1
            for (int column = first; column <= last; ++column)
                all |= flags[column];
            contents[row] = static_cast<uint8_t>(all);
        }
        const auto fill = [&](int row) HWY_ATTR {
            const int flags =
                contents[rows_.places[row].before] | contents[rows_.places[row].after];
            if (flags == (kSomeForeground | kSomeBackground))
                return false;
            hn::StoreU(hn::Set(kBytes, flags == kSomeForeground ? 255 : 0), kBytes, out.row(row));
            return true;
        };
        int begin = 0;
        int end = height_;
        while (begin < end && fill(begin))
            ++begin;
        while (begin < end && fill(end - 1))
            --end;
        return {begin, end};
    }

    HWY_INLINE void paintRows(int x, int begin, int end, const std::array<Component, 3> in,
                              const WritableComponent out) const
    {
        const auto repeat = hn::IndicesFromVec(
            kFloats, hn::ShiftRightSame(hn::ConvertTo(kInts, columnsFrom(0)), in[1].shiftX));
        const RowInterpolator upsample(edge_.across, x, 0);
        const LinearMap1D::Place *places = rows_.places.data();
        const bool hasPrevious = hasPrevious_;

        // The terms stay in registers while the rows between two coarse rows are painted.
        VectorArray<FloatVector, kTerms> upper(splat(0)), delta(splat(0));
#pragma GCC unroll 5
        for (size_t term = 0; term < kTerms; ++term)
            upper[term] = upsample(edge_.terms[term].row(rows_.first + places[begin].before));
        for (int row = begin; row < end;) {
            const auto [before, after, unused] = places[row];
#pragma GCC unroll 5
            for (size_t term = 0; term < kTerms; ++term)
                delta[term] = upsample(edge_.terms[term].row(rows_.first + after)) - upper[term];
            for (; row < end && places[row].before == before; ++row) {
                const auto at = [&, fraction = splat(places[row].fraction)](size_t term) HWY_ATTR {
                    return hn::MulAdd(delta[term], fraction, upper[term]);
                };
                const auto chroma = [&](size_t c) HWY_ATTR {
                    return hn::TableLookupLanes(load(in[c].row(row >> in[1].shiftY)), repeat);
                };
                auto alpha = hn::MulAdd(load(in[0].row(row)), at(0), at(kOffset));
                alpha = hn::MulAdd(chroma(1), at(1), alpha);
                alpha = clamp(hn::MulAdd(chroma(2), at(2), alpha), -kOvershoot, 255 + kOvershoot);
                if (hasPrevious)
                    alpha = lerp(load(out.row(row)), alpha, at(kRate));
                hn::StoreU(hn::DemoteTo(kBytes, roundSmall(alpha)), kBytes, out.row(row));
            }
#pragma GCC unroll 5
            for (size_t term = 0; term < kTerms; ++term)
                upper[term] = upper[term] + delta[term];
        }
    }

    const EdgeTerms &edge_;
    bool hasPrevious_;
    int top_;
    int height_;
    Rows rows_; // the tile's rows among those of the terms
    std::array<Samples, 3> samples_;
};

} // namespace

void paintEdgeTilesKernel(const FrameView &frame, const EdgeTerms &edge, bool hasPrevious,
                          std::span<const int> columns, int row, PlaneU8 &matte)
{
    const Box first = tileAt(0, row, frame.size);
    TilePainter painter(frame, edge, hasPrevious, first.top, first.bottom);
    for (size_t i = 0; i < columns.size(); ++i) {
        if (i + 1 < columns.size())
            painter.prefetch(columns[i + 1] * kTile, matte);
        painter.paint(columns[i] * kTile, matte);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(paintEdgeTilesKernel);

void paintEdgeTiles(const FrameView &frame, const EdgeTerms &edge, bool hasPrevious,
                    std::span<const int> columns, int row, PlaneU8 &matte)
{
    HWY_DYNAMIC_DISPATCH(paintEdgeTilesKernel)(frame, edge, hasPrevious, columns, row, matte);
}

} // namespace mrf
#endif
