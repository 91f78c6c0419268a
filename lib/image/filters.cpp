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

void smoothKernel(const PlaneF &in, PlaneF &out)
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

void riseKernel(const PlaneF &in, PlaneF &out)
{
    const int last = in.width() - 1;
    for (int y = 0; y < in.height(); ++y) {
        const float *upper = in.clampedRow(y - 1);
        const float *centre = in.row(y);
        const float *lower = in.clampedRow(y + 1);
        float *target = out.row(y);
        for (int x = 1; x < last; x += laneCount())
            store(hn::Max(hn::Max(load(upper + x), load(lower + x)),
                          hn::Max(load(centre + x - 1), load(centre + x + 1))) -
                      load(centre + x),
                  target + x);
        for (const int x : {0, last})
            target[x] = std::max({upper[x], lower[x], centre[std::max(x - 1, 0)],
                                  centre[std::min(x + 1, last)]}) -
                        centre[x];
    }
}

void spreadColumnsKernel(PlaneF &field, float keep)
{
    const int width = field.width();
    const int last = field.height() - 1;
    for (int step = 1; step <= 2 * last; ++step) {
        const bool down = step <= last;
        float *row = field.row(down ? step : 2 * last - step);
        const float *previous = down ? row - field.stride() : row + field.stride();
        for (int x = 0; x < width; x += laneCount())
            store(lerp(load(row + x) + splat(kDenormalGuard), load(previous + x), splat(keep)),
                  row + x);
    }
}

void distanceColumnsKernel(PlaneF &field)
{
    const int width = field.width();
    const int last = field.height() - 1;
    for (int step = 1; step <= 2 * last; ++step) {
        const bool down = step <= last;
        float *row = field.row(down ? step : 2 * last - step);
        const float *previous = down ? row - field.stride() : row + field.stride();
        for (int x = 0; x < width; x += laneCount())
            store(hn::Min(load(row + x), load(previous + x) + splat(1)), row + x);
    }
}

void sweepColumnsKernel(const PlaneF &in, const PlaneF &links, PlaneF &out)
{
    const int width = in.width();
    const auto guard = splat(kDenormalGuard);
    std::copy_n(in.row(0), in.stride(), out.row(0));
    for (int y = 1; y < in.height(); ++y) {
        const float *own = in.row(y);
        const float *link = links.row(y - 1);
        const float *fromAbove = out.row(y - 1);
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount())
            store(hn::MulAdd(load(fromAbove + x), load(link + x), load(own + x) + guard),
                  target + x);
    }
    PlaneF scratch({width, 1}, 0);
    float *fromBelow = scratch.data();
    for (int y = in.height() - 2; y >= 0; --y) {
        const float *lower = in.row(y + 1);
        const float *link = links.row(y);
        float *target = out.row(y);
        for (int x = 0; x < width; x += laneCount()) {
            const auto passed = (load(fromBelow + x) + load(lower + x) + guard) * load(link + x);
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
HWY_EXPORT(smoothKernel);
HWY_EXPORT(riseKernel);
HWY_EXPORT(spreadColumnsKernel);
HWY_EXPORT(distanceColumnsKernel);
HWY_EXPORT(sweepColumnsKernel);

PlaneF transpose(const PlaneF &field)
{
    PlaneF result({field.height(), field.width()});
    HWY_DYNAMIC_DISPATCH(transposeKernel)(field, result);
    return result;
}

PlaneF blur3x3(const PlaneF &field)
{
    PlaneF result(field.size());
    HWY_DYNAMIC_DISPATCH(smoothKernel)(field, result);
    return result;
}

PlaneF dilationResidual(const PlaneF &field)
{
    PlaneF result(field.size());
    HWY_DYNAMIC_DISPATCH(riseKernel)(field, result);
    return result;
}

PlaneF exponentialBlur(const PlaneF &field, float radius)
{
    const float keep = std::exp(-1 / radius);
    PlaneF result = transpose(field);
    HWY_DYNAMIC_DISPATCH(spreadColumnsKernel)(result, keep);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(spreadColumnsKernel)(result, keep);
    return result;
}

PlaneF distanceTransformL1(const PlaneF &mask, float farthest)
{
    PlaneF result = (1.0F - greater(transpose(mask), 0.5F)) * farthest;
    HWY_DYNAMIC_DISPATCH(distanceColumnsKernel)(result);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(distanceColumnsKernel)(result);
    return result;
}

PlaneF recursiveFilterY(const PlaneF &field, const PlaneF &links)
{
    PlaneF result(field.size());
    HWY_DYNAMIC_DISPATCH(sweepColumnsKernel)(field, links, result);
    return result;
}

} // namespace mrf
#endif
