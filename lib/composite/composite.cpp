// SPDX-License-Identifier: MIT

#include "composite/composite.h"

#include "image/rows.h"
#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "composite/composite.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "image/interpolate-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

constexpr int kFixedPointBits = 15;

/// Converts between little-endian and native byte order.
template <typename Vector>
HWY_INLINE Vector littleEndianLanes(Vector samples)
{
    if constexpr (std::endian::native == std::endian::little)
        return samples;
    else
        return hn::Or(hn::ShiftLeft<8>(samples), hn::ShiftRight<8>(samples));
}

template <typename Sample>
HWY_INLINE FloatVector loadSamples(const uint8_t *row, int x)
{
    if constexpr (sizeof(Sample) == 1) {
        return load(row + x);
    } else {
        const hn::Rebind<uint16_t, Floats> words;
        const auto samples = hn::LoadU(words, reinterpret_cast<const uint16_t *>(row) + x);
        return hn::ConvertTo(kFloats, hn::PromoteTo(kInts, littleEndianLanes(samples)));
    }
}

template <typename Sample>
HWY_INLINE void storeSamples(FloatVector levels, uint8_t *row, int x)
{
    if constexpr (sizeof(Sample) == 1) {
        storeLevels(levels, row + x);
    } else {
        const hn::Rebind<uint16_t, Floats> words;
        hn::StoreU(littleEndianLanes(hn::DemoteTo(words, roundSmall(levels))), words,
                   reinterpret_cast<uint16_t *>(row) + x);
    }
}

/// For 16-bit samples. `means` starts undefined.
void averageWideColumns(const Component &from, Size samples, float *means)
{
    const float scale = 1 / static_cast<float>(samples.height);
    std::fill_n(means, samples.width, 0.0F);
    for (int y = 0; y < samples.height; ++y) {
        const uint8_t *in = from.row(y);
        for (ptrdiff_t x = 0; x < samples.width; ++x)
            means[x] += scale * static_cast<float>(loadWide(in + 2 * x) & 0x3ff);
    }
}

/// Writes the mean of each column. The last pixel may be incomplete, so scalar code reads it.
template <ptrdiff_t kStep>
void averageColumns(const Component &from, Size samples, float *means)
{
    constexpr int kVectors = 4; // at a time, since a column is only a few rows high
    const hn::RebindToUnsigned<Floats> words;
    const auto loadWords = [&](const uint8_t *in) HWY_ATTR {
        if constexpr (kStep == 1)
            return hn::PromoteTo(words, hn::LoadU(kBytes, in));
        else
            return hn::And(hn::LoadU(words, reinterpret_cast<const uint32_t *>(in)),
                           hn::Set(words, 0xff));
    };
    const float scale = 1 / static_cast<float>(samples.height);
    const ptrdiff_t stride = from.stride;
    int x = 0;
    for (; x + kVectors * laneCount() < samples.width; x += kVectors * laneCount()) {
        const uint8_t *in = from.data + x * kStep;
        const auto zero = hn::Zero(words);
        std::array<hn::Vec<decltype(words)>, kVectors> totals{zero, zero, zero, zero};
        for (int y = 0; y < samples.height; ++y, in += stride)
            for (int i = 0; i < kVectors; ++i)
                totals[i] = totals[i] + loadWords(in + i * laneCount() * kStep);
        for (int i = 0; i < kVectors; ++i)
            store(hn::ConvertTo(kFloats, hn::BitCast(kInts, totals[i])) * splat(scale),
                  means + x + i * laneCount());
    }
    for (; x < samples.width; ++x) {
        int total = 0;
        for (int y = 0; y < samples.height; ++y)
            total += from.row(y)[x * kStep];
        means[x] = static_cast<float>(total) * scale;
    }
}

/// The foreground colour of a mixed pixel, by Forte and Pitié's blur fusion. It is clamped between
/// the pixel and the local foreground, since feathering gives partial alpha to unmixed pixels.
HWY_INLINE FloatVector estimateForeground(FloatVector observed, FloatVector alpha,
                                          FloatVector subject, FloatVector background)
{
    const auto estimate = hn::MulAdd(alpha, observed - lerp(background, subject, alpha), subject);
    return hn::Max(hn::Min(estimate, hn::Max(observed, subject)), hn::Min(observed, subject));
}

template <typename Sample>
void compositeSamples(const PlaneU8 &observed, const PlaneU8 &alpha, const FgBgColours &colours,
                      Size cell, const Box &box, Blend blend, PlaneU8 &backdrop, WrapPlanes wrap)
{
    const LinearMap1D across{0, static_cast<float>(cell.width), colours.background.width()};
    const Rows rows({0, static_cast<float>(cell.height), colours.background.height()}, box.top,
                    box.bottom);
    Column subject, background, weight, lit;
    for (int x = 0; x < box.width(); x += laneCount()) {
        const RowInterpolator upsample(across, box.left + x, 0);
        subject.fill(upsample, colours.subject, rows);
        background.fill(upsample, colours.background, rows);
        if (wrap.weight) {
            weight.fill(upsample, *wrap.weight, rows);
            lit.fill(upsample, *wrap.lit, rows);
        }
        for (int y = 0; y < box.height(); ++y) {
            const LinearMap1D::Place place = rows.places[y];
            const auto fraction = load(alpha.row(y) + x) * splat(1.0F / 255);
            auto colour = estimateForeground(loadSamples<Sample>(observed.row(y), x), fraction,
                                             subject[place], background[place]);
            if (wrap.weight)
                colour = lerp(colour, lit[place], weight[place]);
            const auto cover =
                blend == Blend::Replace ? hn::Ceil(fraction - splat(1e-3F)) : fraction;
            storeSamples<Sample>(lerp(loadSamples<Sample>(backdrop.row(y), x), colour, cover),
                                 backdrop.row(y), x);
        }
    }
}

} // namespace

void averageCellsKernel(const Component &from, Size samples, int depth, int cell, float *means)
{
    const int cells = (samples.width + cell - 1) / cell;
    PlaneF scratch({cells * cell + 4 * kRowAlignment, 1});
    float *line = scratch.data();
    if (depth > 8)
        averageWideColumns(from, samples, line);
    else if (from.pixelStep == 1)
        averageColumns<1>(from, samples, line);
    else if (from.pixelStep == 4 && std::endian::native == std::endian::little)
        averageColumns<4>(from, samples, line);
    else
        averageColumns<1>(viewOf(readSamples(from, samples)), samples, line);
    std::fill(line + samples.width, line + cells * cell, line[samples.width - 1]);
    // Only small steps are vectorised.
    for (; cell > 4 && cell % 2 == 0; cell /= 2)
        shrinkRow(line, 2, cells * cell / 2, line);
    if (cell > 1)
        shrinkRow(line, static_cast<float>(cell), cells, line);
    std::copy_n(line, cells, means);
}

void widenKernel(const PlaneF &grid, int cell, int depth, Plane<int16_t> &lines)
{
    const LinearMap1D across{0, static_cast<float>(cell), grid.width()};
    const hn::Rebind<int16_t, Floats> shorts;
    const auto one = splat(static_cast<float>(1 << (kFixedPointBits - depth)));
    const ptrdiff_t inStride = grid.stride();
    const ptrdiff_t outStride = lines.stride();
    for (int top = 0; top < grid.height(); top += kTile) {
        const int rows = std::min(kTile, grid.height() - top);
        for (int x = 0; x < outStride; x += laneCount()) {
            const RowInterpolator upsample(across, x, 0);
            const float *in = grid.row(top);
            int16_t *out = lines.row(top) + x;
            for (int row = 0; row < rows; ++row, in += inStride, out += outStride) {
                // Adding half a level makes the final shift round to nearest.
                const auto fixed = (upsample(in) + splat(0.5F)) * one;
                hn::StoreU(hn::DemoteTo(shorts, roundSmall(fixed)), shorts, out);
            }
        }
    }
}

void mixLinesKernel(const int16_t *upper, const int16_t *lower, float fraction, int count,
                    int depth, uint8_t *out)
{
    const hn::CappedTag<int16_t, kRowAlignment> shorts;
    const hn::Rebind<uint8_t, decltype(shorts)> bytes;
    const hn::RebindToUnsigned<decltype(shorts)> words;
    const auto factor = hn::Set(shorts, static_cast<int16_t>(fraction * 32768));
    for (int x = 0; x < count; x += static_cast<int>(hn::Lanes(shorts))) {
        const auto from = hn::LoadU(shorts, upper + x);
        const auto mixed = from + hn::MulFixedPoint15(hn::LoadU(shorts, lower + x) - from, factor);
        const auto levels = hn::ShiftRightSame(mixed, kFixedPointBits - depth);
        if (depth == 8)
            hn::StoreU(hn::DemoteTo(bytes, levels), bytes, out + x);
        else
            hn::StoreU(littleEndianLanes(hn::BitCast(words, levels)), words,
                       reinterpret_cast<uint16_t *>(out) + x);
    }
}

void compositeKernel(const PlaneU8 &observed, const PlaneU8 &alpha, const FgBgColours &colours,
                     Size cell, const Box &box, Blend blend, PlaneU8 &backdrop, WrapPlanes wrap)
{
    if (observed.width() == alpha.width())
        return compositeSamples<uint8_t>(observed, alpha, colours, cell, box, blend, backdrop,
                                         wrap);
    // Whole vectors of 16-bit samples need twice the padding that a row of bytes has.
    PlaneU8 wide = crop(backdrop, Box::of({2 * static_cast<int>(alpha.stride()), box.height()}));
    compositeSamples<uint16_t>(observed, alpha, colours, cell, box, blend, wide, wrap);
    backdrop = crop(wide, Box::of(backdrop.size()));
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(averageCellsKernel);
HWY_EXPORT(widenKernel);
HWY_EXPORT(mixLinesKernel);
HWY_EXPORT(compositeKernel);

void averageCells(const Component &from, Size samples, int depth, int cell, float *means)
{
    HWY_DYNAMIC_DISPATCH(averageCellsKernel)(from, samples, depth, cell, means);
}

GridUpsampler::GridUpsampler(const PlaneF &grid, Size cell, int width, int depth)
    : depth_(depth), down_{0, static_cast<float>(cell.height), grid.height()},
      lines_({width, grid.height()})
{
    HWY_DYNAMIC_DISPATCH(widenKernel)(grid, cell.width, depth, lines_);
}

PlaneU8 GridUpsampler::strip(int top, int height) const
{
    const auto mixLines = HWY_DYNAMIC_DISPATCH(mixLinesKernel);
    PlaneU8 samples({lines_.width() * bytesPerSample(depth_), height});
    for (int y = 0; y < height; ++y) {
        const auto [upper, lower, fraction] = down_.at(top + y);
        mixLines(lines_.row(upper), lines_.row(lower), fraction, lines_.width(), depth_,
                 samples.row(y));
    }
    return samples;
}

void composite(const PlaneU8 &observed, const PlaneU8 &alpha, const FgBgColours &colours, Size cell,
               const Box &box, Blend blend, PlaneU8 &backdrop, WrapPlanes wrap)
{
    HWY_DYNAMIC_DISPATCH(compositeKernel)
    (observed, alpha, colours, cell, box, blend, backdrop, wrap);
}

} // namespace mrf
#endif
