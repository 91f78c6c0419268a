// SPDX-License-Identifier: MIT

#include "image/histogram.h"

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/histogram.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "image/colour_matrix-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// The first and last bin of each axis stay empty, so a blur cannot wrap from one to the next.
HWY_INLINE FloatVector axisBin(FloatVector feature)
{
    const auto scaled = hn::MulAdd(feature, splat(kAxisBins / 2.0F - 1), splat(kAxisBins / 2.0F));
    return hn::Floor(clamp(scaled, 1, kAxisBins - 2));
}

HWY_INLINE void storeBin(FloatVector first, FloatVector second, FloatVector third, int32_t *out)
{
    const auto axis = splat(kAxisBins);
    const auto bin =
        hn::MulAdd(hn::MulAdd(axisBin(first), axis, axisBin(second)), axis, axisBin(third));
    hn::StoreU(hn::NearestInt(bin), kInts, out);
}

void quantiseKernel(const float *first, const float *second, const float *third, size_t count,
                    int32_t *out)
{
    for (size_t i = 0; i < count; i += laneCount())
        storeBin(load(first + i), load(second + i), load(third + i), out + i);
}

void quantiseColoursKernel(const Image3F &image, const ColourMatrix &light, int32_t *out)
{
    // Chroma within about the knee of grey takes half of an axis; the stretch fills its ends.
    constexpr float kChromaKnee = 20;
    constexpr float kChromaStretch = 1.3F;
    // Luma bins are finer near black, where clothes and shadows have similar values.
    constexpr float kLumaKnee = 250;
    constexpr float kLumaStretch = 2 * (kWhite - kBlack + kLumaKnee) / (kWhite - kBlack);
    const ColourMatrix matrix = light; // a copy cannot alias the result
    const std::array channels{image[0].data(), image[1].data(), image[2].data()};
    for (size_t i = 0, count = image[0].paddedCount(); i < count; i += laneCount()) {
        const auto y = load(channels[0] + i);
        const auto u = load(channels[1] + i);
        const auto v = load(channels[2] + i);
        const auto companded = [&](size_t c, float origin, float knee) HWY_ATTR {
            const auto value = mixColours(matrix[c], y, u, v) - splat(origin);
            return value / (hn::Abs(value) + splat(knee));
        };
        storeBin(hn::MulSub(companded(0, kBlack, kLumaKnee), splat(kLumaStretch), splat(1)),
                 companded(1, kGrey, kChromaKnee) * splat(kChromaStretch),
                 companded(2, kGrey, kChromaKnee) * splat(kChromaStretch), out + i);
    }
}

void inRowsKernel(const int32_t *bins, const float *row, size_t count, int32_t *out)
{
    for (size_t i = 0; i < count; i += laneCount())
        hn::StoreU(hn::LoadU(kInts, bins + i) +
                       hn::ConvertTo(kInts, load(row + i)) * hn::Set(kInts, kBins),
                   kInts, out + i);
}

void blurAxis(const float *in, int distance, float *out)
{
    for (int i = 0; i < kBins; i += laneCount())
        store(hn::MulAdd(load(in + i - distance) + load(in + i + distance), splat(0.2F),
                         load(in + i) * splat(0.6F)),
              out + i);
}

void blurBinsKernel(PlaneF &histograms)
{
    constexpr int kMargin = kAxisBins * kAxisBins;
    PlaneF scratch({kBins + 2 * kMargin, 2}, 0);
    float *first = scratch.row(0) + kMargin;
    float *second = scratch.row(1) + kMargin;
    for (int y = 0; y < histograms.height(); ++y) {
        std::copy_n(histograms.row(y), kBins, first);
        blurAxis(first, 1, second);
        blurAxis(second, kAxisBins, first);
        blurAxis(first, kMargin, histograms.row(y));
    }
}

void lookUpKernel(const PlaneF &table, const int32_t *bins, size_t count, float *out)
{
    const auto last = hn::Set(kInts, static_cast<int32_t>(table.paddedCount()) - 1);
    const float *values = table.data();
    for (size_t i = 0; i < count; i += laneCount()) {
        const auto index = hn::Min(hn::Max(hn::LoadU(kInts, bins + i), hn::Zero(kInts)), last);
        store(hn::GatherIndex(kFloats, values, index), out + i);
    }
}

float similarityKernel(const float *a, const float *b)
{
    auto total = splat(0);
    for (int i = 0; i < kBins; i += laneCount())
        total = total + hn::Sqrt(hn::Max(load(a + i) * load(b + i), splat(0)));
    return hn::GetLane(hn::SumOfLanes(kFloats, total));
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(quantiseKernel);
HWY_EXPORT(quantiseColoursKernel);
HWY_EXPORT(inRowsKernel);
HWY_EXPORT(blurBinsKernel);
HWY_EXPORT(lookUpKernel);
HWY_EXPORT(similarityKernel);

Bins quantise(const PlaneF &first, const PlaneF &second, const PlaneF &third)
{
    Bins bins(first.size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(quantiseKernel);
    kernel(first.data(), second.data(), third.data(), bins.paddedCount(), bins.data());
    return bins;
}

Bins quantiseColours(const Image3F &image, const ColourMatrix &light)
{
    Bins bins(image[0].size());
    HWY_DYNAMIC_DISPATCH(quantiseColoursKernel)(image, light, bins.data());
    return bins;
}

Bins inRows(const Bins &bins, const PlaneF &row)
{
    Bins result(bins.size());
    HWY_DYNAMIC_DISPATCH(inRowsKernel)(bins.data(), row.data(), bins.paddedCount(), result.data());
    return result;
}

void addToBins(const Bins &bins, const PlaneF &weights, int spacing, PlaneF &table)
{
    float *count = table.data();
    const auto scale = static_cast<float>(spacing * spacing);
    for (int y = 0; y < bins.height(); y += spacing) {
        const int32_t *bin = bins.row(y);
        const float *weight = weights.row(y);
        for (int x = y / spacing % spacing; x < bins.width(); x += spacing)
            if (weight[x] > 0)
                count[bin[x]] += scale * weight[x];
    }
}

PlaneF countBins(const Bins &bins, const PlaneF &weights, int spacing)
{
    PlaneF counts({kBins, 1}, 0);
    addToBins(bins, weights, spacing, counts);
    return counts;
}

PlaneF blurBins(PlaneF histograms)
{
    HWY_DYNAMIC_DISPATCH(blurBinsKernel)(histograms);
    return histograms;
}

PlaneF normalised(PlaneF histogram)
{
    const float total = sum(histogram);
    return std::move(histogram) * (total > 0 ? 1 / total : 0);
}

PlaneF faded(PlaneF histograms, float fraction)
{
    return max(std::move(histograms) * (1 - fraction), kNoWeight);
}

PlaneF fadeTo(PlaneF histogram, const PlaneF &target, float fraction)
{
    histogram = faded(std::move(histogram), fraction);
    addScaled(histogram, target, fraction);
    return histogram;
}

PlaneF lookUp(const PlaneF &table, const Bins &bins)
{
    PlaneF result(bins.size());
    HWY_DYNAMIC_DISPATCH(lookUpKernel)(table, bins.data(), bins.paddedCount(), result.data());
    return result;
}

float similarity(const PlaneF &a, const PlaneF &b)
{
    return HWY_DYNAMIC_DISPATCH(similarityKernel)(a.data(), b.data());
}

} // namespace mrf
#endif
