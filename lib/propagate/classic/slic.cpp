// SPDX-License-Identifier: MIT

#include "propagate/classic/slic.h"

#include <limits>

#include "propagate/classic/superpixels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "propagate/classic/slic.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Assigns to `region` the pixels within a cell of its centre for which it is the nearest so far.
/// `nearest` and `owners` hold every `rowStep`th row of the image, starting with row `top`.
void assignKernel(const Image3U8 &picture, const Superpixels &regions, int region, int top,
                  int rowStep, PlaneF &nearest, PlaneF &owners)
{
    const Point cell = regions.cell();
    const Point centre{valueOf(regions.x, region), valueOf(regions.y, region)};
    const Box window =
        Box{static_cast<int>(centre.x - cell.x), static_cast<int>(centre.y - cell.y),
            static_cast<int>(centre.x + cell.x) + 1, static_cast<int>(centre.y + cell.y) + 1}
            .within(Box::of(regions.size));
    const auto luma = splat(valueOf(regions.colour[0], region));
    const auto blue = splat(valueOf(regions.colour[1], region));
    const auto red = splat(valueOf(regions.colour[2], region));
    const auto owner = splat(static_cast<float>(region));
    const float xyWeight = kSlicCompactness * kSlicCompactness / (cell.x * cell.y);
    const int firstRow = (std::max(window.top - top, 0) + rowStep - 1) / rowStep;
    const int endRow = std::min((window.bottom - top + rowStep - 1) / rowStep, owners.height());
    if (firstRow >= endRow)
        return;
    const ptrdiff_t stride = owners.stride();

    for (int x = window.left - window.left % laneCount(); x < window.right; x += laneCount()) {
        const auto column = hn::Iota(kFloats, static_cast<float>(x));
        const auto inside = hn::And(column >= splat(static_cast<float>(window.left)),
                                    column < splat(static_cast<float>(window.right)));
        const auto dx = column - splat(centre.x - 0.5F);
        const auto across = hn::IfThenElse(inside, dx * dx * splat(xyWeight),
                                           splat(std::numeric_limits<float>::max()));
        const std::array channels{picture[0].data() + x, picture[1].data() + x,
                                  picture[2].data() + x};
        float *best = nearest.row(firstRow) + x;
        float *label = owners.row(firstRow) + x;
        for (int row = firstRow; row < endRow; ++row, best += stride, label += stride) {
            const int y = top + row * rowStep;
            const ptrdiff_t at = y * stride;
            const float dy = static_cast<float>(y) + 0.5F - centre.y;
            const auto dLuma = load(channels[0] + at) - luma;
            const auto dBlue = load(channels[1] + at) - blue;
            const auto dRed = load(channels[2] + at) - red;
            const auto distance = hn::MulAdd(
                hn::MulAdd(dBlue, dBlue, dRed * dRed), splat(kSlicChromaWeight * kSlicChromaWeight),
                hn::MulAdd(dLuma, dLuma, across + splat(dy * dy * xyWeight)));
            const auto previous = load(best);
            store(hn::IfThenElse(distance < previous, owner, load(label)), label);
            store(hn::Min(distance, previous), best);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(assignKernel);

namespace {

// The number of iterations in the SLIC paper.
constexpr int kColdRounds = 10;
// With fewer, superpixels lag behind a moving boundary and straddle it.
constexpr int kWarmRounds = 6;
// Pixels are assigned this many rows at a time, so that their distances stay in the cache.
constexpr int kBandRows = 48;
// This many rows of each cell locate the centres well enough. Only the last iteration uses all.
constexpr float kSampledRows = 4;
// A centre lies in its cell and reaches one cell further; one more row allows for rounding.
constexpr int kSearchCells = 2;

Size latticeFor(Size picture, int count)
{
    const auto fit = [](double cells, int pixels) {
        return static_cast<int>(std::clamp<double>(std::round(cells), 1, pixels));
    };
    const double wanted = std::max(count, 1);
    const auto [shorter, longer] = std::minmax(picture.width, picture.height);
    const int shortCells = fit(std::sqrt(wanted * shorter / longer), shorter);
    const int longCells = fit(wanted / shortCells, longer);
    return picture.width < picture.height ? Size{shortCells, longCells}
                                          : Size{longCells, shortCells};
}

/// Reinitializes each empty region at the centre of its cell.
void restartEmpty(Superpixels &regions, const Image3U8 &picture)
{
    const Point cell = regions.cell();
    for (int row = 0; row < regions.lattice().height; ++row) {
        for (int column = 0; column < regions.lattice().width; ++column) {
            if (regions.area.at(column, row) > 0)
                continue;
            const float x = regions.x.at(column, row) =
                (static_cast<float>(column) + 0.5F) * cell.x;
            const float y = regions.y.at(column, row) = (static_cast<float>(row) + 0.5F) * cell.y;
            for (size_t c = 0; c < 3; ++c)
                regions.colour[c].at(column, row) =
                    picture[c].at(static_cast<int>(x), static_cast<int>(y));
        }
    }
}

/// Keeps the lattice ordered over a long stream, and every pixel within reach of a centre.
void clampCentresToCells(Superpixels &regions)
{
    const Point cell = regions.cell();
    const auto clampToCell = [](float &at, int index, float side) {
        at = std::clamp(at, static_cast<float>(index) * side, static_cast<float>(index + 1) * side);
    };
    for (int row = 0; row < regions.lattice().height; ++row) {
        for (int column = 0; column < regions.lattice().width; ++column) {
            clampToCell(regions.x.at(column, row), column, cell.x);
            clampToCell(regions.y.at(column, row), row, cell.y);
        }
    }
}

void appendSpans(const PlaneF &owners, int top, int rowStep, std::vector<Span> &spans)
{
    const int width = owners.width();
    std::vector<int> begins(width + 1, 0);
    for (int row = 0; row < owners.height(); ++row) {
        const float *owner = owners.row(row);
        size_t count = 1;
        // Branch-free, since the ends of spans are unpredictable.
        for (int x = 1; x < width; ++x) {
            begins[count] = x;
            count += owner[x] != owner[x - 1];
        }
        begins[count] = width;
        for (size_t i = 0; i < count; ++i)
            spans.push_back({{top + row * rowStep, begins[i], begins[i + 1]},
                             static_cast<int>(owner[begins[i]])});
    }
}

/// Sets areas, colours and centres from the spans.
void measure(Superpixels &regions, const Image3U8 &picture)
{
    struct Totals {
        int64_t area;
        int64_t twiceX;
        int64_t twiceY;
        std::array<int64_t, 3> colour;
    };
    std::vector<Totals> totals(regions.count());
    std::vector<std::array<int, 3>> prefix(regions.size.width + 1); // prefix sums of the row
    for (const Span &span : regions.spans) {
        if (span.begin == 0) {
            const std::array rows{picture[0].row(span.y), picture[1].row(span.y),
                                  picture[2].row(span.y)};
            std::array<int, 3> running{};
            for (int x = 0, width = regions.size.width; x < width; ++x) {
                for (size_t c = 0; c < 3; ++c)
                    running[c] += rows[c][x];
                prefix[x + 1] = running;
            }
        }
        Totals &total = totals[span.region];
        const int64_t length = span.end - span.begin;
        total.area += length;
        total.twiceX += length * (span.begin + span.end);
        total.twiceY += length * (2 * span.y + 1);
        for (size_t c = 0; c < 3; ++c)
            total.colour[c] += prefix[span.end][c] - prefix[span.begin][c];
    }

    for (int region = 0; region < regions.count(); ++region) {
        const Totals &total = totals[region];
        const float area = valueOf(regions.area, region) = static_cast<float>(total.area);
        const float fraction = 1 / std::max(area, 1.0F);
        valueOf(regions.x, region) = static_cast<float>(total.twiceX) * fraction / 2;
        valueOf(regions.y, region) = static_cast<float>(total.twiceY) * fraction / 2;
        for (size_t c = 0; c < 3; ++c)
            valueOf(regions.colour[c], region) = static_cast<float>(total.colour[c]) * fraction;
    }
    restartEmpty(regions, picture);
}

Superpixels refine(Superpixels regions, const Image3U8 &picture, int rounds)
{
    const int sparseStep = std::max(1, static_cast<int>(regions.cell().y / kSampledRows));
    for (int round = 1; round <= rounds; ++round) {
        clampCentresToCells(regions);
        regions.spans = nearestCentres(picture, regions, round == rounds ? 1 : sparseStep);
        if (round == rounds)
            mergeStrayPieces(regions, picture);
        measure(regions, picture);
    }
    return regions;
}

} // namespace

std::vector<Span> nearestCentres(const Image3U8 &picture, const Superpixels &regions, int rowStep)
{
    const auto [width, height] = regions.size;
    // The first region in the row of cells that lies `cells` below image row y.
    const auto regionAt = [&](int y, int cells) {
        const int row = static_cast<int>(static_cast<float>(y) / regions.cell().y) + cells;
        return std::clamp(row * regions.lattice().width, 0, regions.count());
    };
    const auto assign = HWY_DYNAMIC_DISPATCH(assignKernel);
    std::vector<Span> spans;
    spans.reserve(regions.spans.size());
    for (int top = 0; top < height; top += kBandRows * rowStep) {
        const int rows = std::min(kBandRows, (height - top + rowStep - 1) / rowStep);
        PlaneF nearest({width, rows}, std::numeric_limits<float>::max());
        PlaneF owners({width, rows});
        const int end = regionAt(top + rows * rowStep, kSearchCells + 1);
        for (int region = regionAt(top, -kSearchCells); region < end; ++region)
            assign(picture, regions, region, top, rowStep, nearest, owners);
        appendSpans(owners, top, rowStep, spans);
    }
    return spans;
}

Superpixels findSuperpixels(const Image3U8 &picture, int count)
{
    const PlaneF zeros(latticeFor(picture[0].size(), count), 0);
    Superpixels regions{picture[0].size(), {}, zeros, {zeros, zeros, zeros}, zeros, zeros};
    restartEmpty(regions, picture);
    return refine(std::move(regions), picture, kColdRounds);
}

Superpixels followSuperpixels(const Image3U8 &picture, const Superpixels &last)
{
    return refine(last, picture, kWarmRounds);
}

} // namespace mrf
#endif
