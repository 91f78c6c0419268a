// SPDX-License-Identifier: MIT

#include "object/sam/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "object/sam/kernels.cpp"
#include <hwy/foreach_target.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Lanes beyond the row's end become `padding`.
HWY_INLINE FloatVector loadWithin(const float *row, int x, int count, FloatVector padding)
{
    if (x + laneCount() <= count)
        return load(row + x);
    return hn::IfThenElse(hn::FirstN(kFloats, count - x), load(row + x), padding);
}

void normaliseRow(const float *in, const float *gains, const float *biases, float epsilon,
                  int count, float *out)
{
    auto total = splat(0);
    for (int x = 0; x < count; x += laneCount())
        total += loadWithin(in, x, count, splat(0));
    const auto share = splat(1.0F / static_cast<float>(count));
    const auto mean = hn::SumOfLanes(kFloats, total) * share;
    total = splat(0);
    for (int x = 0; x < count; x += laneCount()) {
        const auto deviation = loadWithin(in, x, count, mean) - mean;
        total = hn::MulAdd(deviation, deviation, total);
    }
    const auto gain = splat(1) / hn::Sqrt(hn::SumOfLanes(kFloats, total) * share + splat(epsilon));
    for (int x = 0; x < count; x += laneCount())
        store(hn::MulAdd((loadWithin(in, x, count, mean) - mean) * gain, load(gains + x),
                         load(biases + x)),
              out + x);
}

void softmaxRow(float *values, float scale, int count)
{
    const auto lowest = splat(-1e30F);
    auto peak = lowest;
    for (int x = 0; x < count; x += laneCount())
        peak = hn::Max(peak, loadWithin(values, x, count, lowest));
    peak = hn::MaxOfLanes(kFloats, peak);
    auto total = splat(0);
    for (int x = 0; x < count; x += laneCount()) {
        const auto weight = expNeg((peak - loadWithin(values, x, count, lowest)) * splat(scale));
        total += weight;
        store(weight, values + x);
    }
    const auto share = splat(1) / hn::SumOfLanes(kFloats, total);
    for (int x = 0; x < count; x += laneCount())
        store(load(values + x) * share, values + x);
}

/// The sigmoid of an odd polynomial stands in for the normal distribution, to within 1e-4.
HWY_INLINE FloatVector gelu(FloatVector x)
{
    const auto size = hn::Min(hn::Abs(x), splat(6));
    const auto square = size * size;
    const auto slope = hn::MulAdd(hn::MulAdd(square, splat(-7.03e-4F), splat(7.4011e-2F)), square,
                                  splat(1.595016F));
    const auto tail = expNeg(size * slope);
    return hn::Max(x, splat(0)) - size * tail / (tail + splat(1));
}

void activateRow(float *values, const float *biases, sam::Activation activation, int count)
{
    for (int x = 0; x < count; x += laneCount()) {
        auto value = loadWithin(values, x, count, splat(0)) + load(biases + x);
        if (activation == sam::Activation::Relu)
            value = hn::Max(value, splat(0));
        else if (activation == sam::Activation::Gelu)
            value = gelu(value);
        store(value, values + x);
    }
}

sam::RowScale quantiseRow(const float *in, int count, uint8_t *out)
{
    auto low = splat(0);
    auto high = splat(1e-6F);
    for (int x = 0; x < count; x += laneCount()) {
        const auto values = loadWithin(in, x, count, splat(0));
        low = hn::Min(low, values);
        high = hn::Max(high, values);
    }
    low = hn::MinOfLanes(kFloats, low);
    const auto levels = splat(255) / (hn::MaxOfLanes(kFloats, high) - low);
    // Zero stays exact, since most values after an activation are near it.
    const auto zero = hn::Round(hn::Neg(low) * levels);
    for (int x = 0; x < count; x += laneCount())
        store(hn::MulAdd(load(in + x), levels, zero), out + x);
    return {-hn::GetLane(zero / levels), 1 / hn::GetLane(levels)};
}

void dequantiseRow(const int32_t *sums, sam::RowScale row, const float *scales, const float *totals,
                   int count, float *out)
{
    for (int x = 0; x < count; x += laneCount()) {
        const auto sum = hn::ConvertTo(kFloats, hn::LoadU(kInts, sums + x));
        store(hn::MulAdd(sum, splat(row.scale), load(totals + x) * splat(row.offset)) *
                  load(scales + x),
              out + x);
    }
}

void addProductRow(const float *a, const float *b, int count, float *total)
{
    for (int x = 0; x < count; x += laneCount())
        store(hn::MulAdd(load(a + x), load(b + x), load(total + x)), total + x);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(normaliseRow);
HWY_EXPORT(softmaxRow);
HWY_EXPORT(activateRow);
HWY_EXPORT(quantiseRow);
HWY_EXPORT(dequantiseRow);
HWY_EXPORT(addProductRow);

void sam::normaliseRow(const float *in, const float *gains, const float *biases, float epsilon,
                       int count, float *out)
{
    HWY_DYNAMIC_DISPATCH(normaliseRow)(in, gains, biases, epsilon, count, out);
}

void sam::softmaxRow(float *values, float scale, int count)
{
    HWY_DYNAMIC_DISPATCH(softmaxRow)(values, scale, count);
}

void sam::activateRow(float *values, const float *biases, Activation activation, int count)
{
    HWY_DYNAMIC_DISPATCH(activateRow)(values, biases, activation, count);
}

sam::RowScale sam::quantiseRow(const float *in, int count, uint8_t *out)
{
    return HWY_DYNAMIC_DISPATCH(quantiseRow)(in, count, out);
}

void sam::dequantiseRow(const int32_t *sums, RowScale row, const float *scales, const float *totals,
                        int count, float *out)
{
    HWY_DYNAMIC_DISPATCH(dequantiseRow)(sums, row, scales, totals, count, out);
}

void sam::addProductRow(const float *a, const float *b, int count, float *total)
{
    HWY_DYNAMIC_DISPATCH(addProductRow)(a, b, count, total);
}

} // namespace mrf
#endif
