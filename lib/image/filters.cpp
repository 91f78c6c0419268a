// SPDX-License-Identifier: MIT

#include "image/filters.h"

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/filters.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// Keeps a recursion over zeros from decaying into slow denormal numbers.
constexpr float kDenormalGuard = 1e-18F;

void transposeKernel(const Field &in, Field &out)
{
    const ptrdiff_t from = in.stride();
    const ptrdiff_t to = out.stride();
    int y = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::Full128<float> quad;
    const int blockWidth = in.width() & ~3;
    for (; y + 4 <= in.height(); y += 4) {
        const float *source = in.row(y);
        float *target = out.data() + y;
        for (int x = 0; x < blockWidth; x += 4, source += 4, target += 4 * to) {
            const auto a = hn::Load(quad, source);
            const auto b = hn::Load(quad, source + from);
            const auto c = hn::Load(quad, source + 2 * from);
            const auto d = hn::Load(quad, source + 3 * from);
            const auto acLow = hn::InterleaveLower(quad, a, c);
            const auto bdLow = hn::InterleaveLower(quad, b, d);
            const auto acHigh = hn::InterleaveUpper(quad, a, c);
            const auto bdHigh = hn::InterleaveUpper(quad, b, d);
            hn::Store(hn::InterleaveLower(quad, acLow, bdLow), quad, target);
            hn::Store(hn::InterleaveUpper(quad, acLow, bdLow), quad, target + to);
            hn::Store(hn::InterleaveLower(quad, acHigh, bdHigh), quad, target + 2 * to);
            hn::Store(hn::InterleaveUpper(quad, acHigh, bdHigh), quad, target + 3 * to);
        }
        for (int x = blockWidth; x < in.width(); ++x)
            for (int row = y; row < y + 4; ++row)
                out.at(row, x) = in.at(x, row);
    }
#endif
    for (; y < in.height(); ++y)
        for (int x = 0; x < in.width(); ++x)
            out.data()[x * to + y] = in.data()[y * from + x];
}

HWY_INLINE FloatVector binomial(const float *before, const float *centre, const float *after)
{
    return hn::MulAdd(load(centre), splat(2), load(before) + load(after)) * splat(0.25F);
}

void smoothKernel(const Field &in, Field &out)
{
    const int width = in.width();
    Field scratch({width + 2 * kRowAlignment, 1});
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

void spreadColumnsKernel(Field &field, float keep)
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

void distanceColumnsKernel(Field &field)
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

void sweepColumnsKernel(const Field &in, const Field &links, Field &out)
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
    Field scratch({width, 1}, 0);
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
HWY_EXPORT(spreadColumnsKernel);
HWY_EXPORT(distanceColumnsKernel);
HWY_EXPORT(sweepColumnsKernel);

Field transpose(const Field &field)
{
    Field result({field.height(), field.width()});
    HWY_DYNAMIC_DISPATCH(transposeKernel)(field, result);
    return result;
}

Field smooth(const Field &field)
{
    Field result(field.size());
    HWY_DYNAMIC_DISPATCH(smoothKernel)(field, result);
    return result;
}

Field spread(const Field &field, float radius)
{
    const float keep = std::exp(-1 / radius);
    Field result = transpose(field);
    HWY_DYNAMIC_DISPATCH(spreadColumnsKernel)(result, keep);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(spreadColumnsKernel)(result, keep);
    return result;
}

Field distanceTo(const Field &mask, float farthest)
{
    Field result = (1.0F - above(transpose(mask), 0.5F)) * farthest;
    HWY_DYNAMIC_DISPATCH(distanceColumnsKernel)(result);
    result = transpose(result);
    HWY_DYNAMIC_DISPATCH(distanceColumnsKernel)(result);
    return result;
}

Field sweepColumns(const Field &field, const Field &links)
{
    Field result(field.size());
    HWY_DYNAMIC_DISPATCH(sweepColumnsKernel)(field, links, result);
    return result;
}

} // namespace mrf
#endif
