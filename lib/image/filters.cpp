// SPDX-License-Identifier: MIT

#include "image/filters.h"

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/filters.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// Keeps a recursion over zeros from decaying into slow denormal numbers.
constexpr float kDenormalGuard = 1e-18F;

#if HWY_TARGET == HWY_SCALAR
void transposeKernel(const PlaneF &in, PlaneF &out)
{
    for (int y = 0; y < in.height(); ++y)
        for (int x = 0; x < in.width(); ++x)
            out.at(y, x) = in.at(x, y);
}
#else
/// Four samples at `x` from every fourth of `rows`, side by side.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> loadQuads(Tag tag, const float *const *rows, int x)
{
    constexpr size_t kLanes = hn::MaxLanes(Tag());
    if constexpr (kLanes == 4) {
        return hn::Load(tag, rows[0] + x);
    } else {
        const hn::Half<Tag> half;
        return hn::Combine(tag, loadQuads(half, rows + kLanes / 2, x), loadQuads(half, rows, x));
    }
}

/// Works in strips tall enough to fill whole cache lines of the result.
void transposeKernel(const PlaneF &in, PlaneF &out)
{
    const int width = in.width();
    const ptrdiff_t stride = out.stride();
    std::array<const float *, kRowAlignment> rows{};
    for (int top = 0; top < in.height(); top += kRowAlignment) {
        for (int i = 0; i < kRowAlignment; ++i)
            rows[i] = in.clampedRow(top + i);
        float *target = out.data() + top;
        for (int x = 0; x < width; x += 4) {
            for (int y = 0; y < kRowAlignment; y += laneCount()) {
                const auto a = loadQuads(kFloats, &rows[y], x);
                const auto b = loadQuads(kFloats, &rows[y + 1], x);
                const auto c = loadQuads(kFloats, &rows[y + 2], x);
                const auto d = loadQuads(kFloats, &rows[y + 3], x);
                const auto acLow = hn::InterleaveLower(kFloats, a, c);
                const auto bdLow = hn::InterleaveLower(kFloats, b, d);
                const auto acHigh = hn::InterleaveUpper(kFloats, a, c);
                const auto bdHigh = hn::InterleaveUpper(kFloats, b, d);
                float *to = target + x * stride + y;
                store(hn::InterleaveLower(kFloats, acLow, bdLow), to);
                if (x + 1 < width)
                    store(hn::InterleaveUpper(kFloats, acLow, bdLow), to + stride);
                if (x + 2 < width)
                    store(hn::InterleaveLower(kFloats, acHigh, bdHigh), to + 2 * stride);
                if (x + 3 < width)
                    store(hn::InterleaveUpper(kFloats, acHigh, bdHigh), to + 3 * stride);
            }
        }
    }
}
#endif

HWY_INLINE FloatVector binomial(const float *before, const float *centre, const float *after)
{
    return hn::MulAdd(load(centre), splat(2), load(before) + load(after)) * splat(0.25F);
}

void blur3x3Kernel(const PlaneF &in, PlaneF &out)
{
    const int width = in.width();
    PlaneF scratch({width + 2 * kRowAlignment, 1});
    float *line = scratch.data() + kRowAlignment;
    for (int y = 0; y < in.height(); ++y) {
        const float *upper = in.clampedRow(y - 1);
        const float *centre = in.row(y);
        const float *lower = in.clampedRow(y + 1);
        for (int x = 0; x < width; x += laneCount())
            store(binomial(upper + x, centre + x, lower + x), line + x);
        line[-1] = line[0];
        line[width] = line[width - 1];
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount())
            store(binomial(line + x - 1, line + x, line + x + 1), target + x);
    }
}

void exponentialBlurYKernel(PlaneF &plane, float feedback)
{
    const int width = plane.width();
    const int last = plane.height() - 1;
    for (int step = 1; step <= 2 * last; ++step) {
        const bool down = step <= last;
        float *row = plane.row(down ? step : 2 * last - step);
        const float *previous = down ? row - plane.stride() : row + plane.stride();
        for (int x = 0; x < width; x += laneCount())
            store(lerp(load(row + x) + splat(kDenormalGuard), load(previous + x), splat(feedback)),
                  row + x);
    }
}

void distanceYKernel(PlaneF &plane)
{
    const int width = plane.width();
    const int last = plane.height() - 1;
    for (int step = 1; step <= 2 * last; ++step) {
        const bool down = step <= last;
        float *row = plane.row(down ? step : 2 * last - step);
        const float *previous = down ? row - plane.stride() : row + plane.stride();
        for (int x = 0; x < width; x += laneCount())
            store(hn::Min(load(row + x), load(previous + x) + splat(1)), row + x);
    }
}

void recursiveFilterYKernel(const PlaneF &in, const PlaneF &weights, PlaneF &out)
{
    const int width = in.width();
    const auto guard = splat(kDenormalGuard);
    std::copy_n(in.row(0), in.stride(), out.row(0));
    for (int y = 1; y < in.height(); ++y) {
        const float *centre = in.row(y);
        const float *weight = weights.row(y - 1);
        const float *fromAbove = out.row(y - 1);
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount())
            store(hn::MulAdd(load(fromAbove + x), load(weight + x), load(centre + x) + guard),
                  target + x);
    }
    PlaneF scratch({width, 1}, 0);
    float *fromBelow = scratch.data();
    for (int y = in.height() - 2; y >= 0; --y) {
        const float *lower = in.row(y + 1);
        const float *weight = weights.row(y);
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount()) {
            const auto passed = (load(fromBelow + x) + load(lower + x) + guard) * load(weight + x);
            store(passed, fromBelow + x);
            store(load(target + x) + passed, target + x);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(transposeKernel);
HWY_EXPORT(blur3x3Kernel);
HWY_EXPORT(exponentialBlurYKernel);
HWY_EXPORT(distanceYKernel);
HWY_EXPORT(recursiveFilterYKernel);

PlaneF transpose(const PlaneF &plane)
{
    PlaneF result({plane.height(), plane.width()});
    HWY_DYNAMIC_DISPATCH(transposeKernel)(plane, result);
    return result;
}

PlaneF blur3x3(const PlaneF &plane)
{
    PlaneF result(plane.size());
    HWY_DYNAMIC_DISPATCH(blur3x3Kernel)(plane, result);
    return result;
}

PlaneF exponentialBlur(const PlaneF &plane, float radius)
{
    const float feedback = std::exp(-1 / radius);
    PlaneF result = transpose(plane);
    HWY_DYNAMIC_DISPATCH(exponentialBlurYKernel)(result, feedback);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(exponentialBlurYKernel)(result, feedback);
    return result;
}

PlaneF distanceTransformL1(const PlaneF &mask, float maxDistance)
{
    PlaneF result = (1.0F - greater(transpose(mask), 0.5F)) * maxDistance;
    HWY_DYNAMIC_DISPATCH(distanceYKernel)(result);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(distanceYKernel)(result);
    return result;
}

PlaneF recursiveFilterY(const PlaneF &plane, const PlaneF &weights)
{
    PlaneF result(plane.size());
    HWY_DYNAMIC_DISPATCH(recursiveFilterYKernel)(plane, weights, result);
    return result;
}

} // namespace mrf
#endif
