// SPDX-License-Identifier: MIT

#include "matte/composite.h"

#include "image/rows.h"
#include "matte/canvas.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matte/composite.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "matte/stretch-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

constexpr int kFractionBits = 7;

/// Writes the mean of each column. The last sample's pixel may not be whole, and is read by itself.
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

/// The subject's own colour in mixed pixels, by Forte and Pitié's blur fusion. It is kept between
/// the pixel and the subject nearby, since a feathered matte claims mixing that never happened.
HWY_INLINE FloatVector unmix(FloatVector seen, FloatVector alpha, FloatVector subject,
                             FloatVector room)
{
    const auto estimate = hn::MulAdd(alpha, seen - lerp(room, subject, alpha), subject);
    return hn::Max(hn::Min(estimate, hn::Max(seen, subject)), hn::Min(seen, subject));
}

} // namespace

void averageCellsKernel(const Component &from, Size samples, int cell, float *means)
{
    const int cells = (samples.width + cell - 1) / cell;
    Field scratch({cells * cell + 4 * kRowAlignment, 1});
    float *line = scratch.data();
    if (from.pixelStep == 1)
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

void widenKernel(const Field &grid, int cell, Plane<int16_t> &lines)
{
    const Axis across{0, static_cast<float>(cell), grid.width()};
    const hn::Rebind<int16_t, Floats> shorts;
    const ptrdiff_t inStride = grid.stride();
    const ptrdiff_t outStride = lines.stride();
    for (int top = 0; top < grid.height(); top += kTile) {
        const int rows = std::min(kTile, grid.height() - top);
        for (int x = 0; x < outStride; x += laneCount()) {
            const Stretch stretch(across, x, 0);
            const float *in = grid.row(top);
            int16_t *out = lines.row(top) + x;
            for (int row = 0; row < rows; ++row, in += inStride, out += outStride) {
                // Half a level more makes the last shift round.
                const auto fixed = (stretch(in) + splat(0.5F)) * splat(1 << kFractionBits);
                hn::StoreU(hn::DemoteTo(shorts, roundSmall(fixed)), shorts, out);
            }
        }
    }
}

void mixLinesKernel(const int16_t *upper, const int16_t *lower, float share, int count,
                    uint8_t *out)
{
    const hn::CappedTag<int16_t, kRowAlignment> shorts;
    const hn::Rebind<uint8_t, decltype(shorts)> bytes;
    const auto factor = hn::Set(shorts, static_cast<int16_t>(share * 32768));
    for (int x = 0; x < count; x += static_cast<int>(hn::Lanes(shorts))) {
        const auto from = hn::LoadU(shorts, upper + x);
        const auto mixed = from + hn::MulFixedPoint15(hn::LoadU(shorts, lower + x) - from, factor);
        hn::StoreU(hn::DemoteTo(bytes, hn::ShiftRight<kFractionBits>(mixed)), bytes, out + x);
    }
}

void compositeKernel(const BytePlane &seen, const BytePlane &alpha, const Sides &sides, int cell,
                     const Box &box, BytePlane &behind)
{
    const Axis across{0, static_cast<float>(cell), sides.room.width()};
    const Rows rows({0, static_cast<float>(cell), sides.room.height()}, box.top, box.bottom);
    Column subject, room;
    for (int x = 0; x < box.width(); x += laneCount()) {
        const Stretch stretch(across, box.left + x, 0);
        subject.fill(stretch, sides.subject, rows);
        room.fill(stretch, sides.room, rows);
        for (int y = 0; y < box.height(); ++y) {
            const Axis::Place place = rows.places[y];
            const auto share = load(alpha.row(y) + x) * splat(1.0F / 255);
            const auto front = unmix(load(seen.row(y) + x), share, subject[place], room[place]);
            storeLevels(lerp(load(behind.row(y) + x), front, share), behind.row(y) + x);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(averageCellsKernel);
HWY_EXPORT(widenKernel);
HWY_EXPORT(mixLinesKernel);
HWY_EXPORT(compositeKernel);

void averageCells(const Component &from, Size samples, int cell, float *means)
{
    HWY_DYNAMIC_DISPATCH(averageCellsKernel)(from, samples, cell, means);
}

Enlargement::Enlargement(const Field &grid, int cell, int width)
    : down_{0, static_cast<float>(cell), grid.height()}, lines_({width, grid.height()})
{
    HWY_DYNAMIC_DISPATCH(widenKernel)(grid, cell, lines_);
}

BytePlane Enlargement::strip(int top, int height) const
{
    const auto mixLines = HWY_DYNAMIC_DISPATCH(mixLinesKernel);
    BytePlane samples({lines_.width(), height});
    for (int y = 0; y < height; ++y) {
        const auto [upper, lower, share] = down_.at(top + y);
        mixLines(lines_.row(upper), lines_.row(lower), share, samples.width(), samples.row(y));
    }
    return samples;
}

void composite(const BytePlane &seen, const BytePlane &alpha, const Sides &sides, int cell,
               const Box &box, BytePlane &behind)
{
    HWY_DYNAMIC_DISPATCH(compositeKernel)(seen, alpha, sides, cell, box, behind);
}

} // namespace mrf
#endif
