// SPDX-License-Identifier: MIT

#include "image/downscale.h"

#include <numeric>
#include <span>

#include "image/arithmetic.h"
#include "image/rows.h"

#ifndef MRF_SAMPLE_CONSTANTS
#define MRF_SAMPLE_CONSTANTS
namespace mrf {
// The sum of a square of bytes with a longer side may not fit in 16 bits.
constexpr int kMaxSummed = 16;
} // namespace mrf
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/crop_resize.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// Bytes are summed exactly, in lanes half as wide as a float's.
using Words = hn::CappedTag<uint16_t, kRowAlignment>;
constexpr Words kWords;
constexpr hn::Rebind<uint8_t, Words> kWordBytes;

HWY_INLINE int wordCount()
{
    return static_cast<int>(hn::Lanes(kWords));
}

/// Sums `rows`, three at a time. `ahead` is the offset from each to the row to prefetch.
void sumRows(std::span<const uint8_t *const> rows, ptrdiff_t ahead, int count, uint16_t *out)
{
    for (size_t i = 0; i < rows.size(); i += 3) {
        const size_t taps = std::min<size_t>(rows.size() - i, 3);
        const uint8_t *first = rows[i];
        const uint8_t *second = rows[i + taps / 2];
        const uint8_t *third = rows[i + taps - 1];
        const auto words = [](const uint8_t *from) HWY_ATTR {
            return hn::PromoteTo(kWords, hn::LoadU(kWordBytes, from));
        };
        for (int x = 0; x < count; x += 64)
            for (const uint8_t *row : {first, second, third})
                hwy::Prefetch(row + ahead + x);
        for (int x = 0; x < count; x += wordCount()) {
            auto total = words(first + x);
            if (taps > 1)
                total = total + words(third + x);
            if (taps > 2)
                total = total + words(second + x);
            hn::StoreU(i > 0 ? total + hn::LoadU(kWords, out + x) : total, kWords, out + x);
        }
    }
}

/// Computes in place `count` sums of `step` samples each. For a step of 1.5 they are doubled.
void sumColumns(uint16_t *line, float step, int count)
{
    hn::Vec<Words> a, b, c;
    if (step == 1.5F) {
        for (ptrdiff_t x = 0; 2 * x < count; x += wordCount()) {
            hn::LoadInterleaved3(kWords, line + 3 * x, a, b, c);
            hn::StoreInterleaved2(a + a + b, b + c + c, kWords, line + 2 * x);
        }
        return;
    }
    auto rest = static_cast<ptrdiff_t>(step);
    for (; rest % 2 == 0; rest /= 2) {
        for (ptrdiff_t x = 0; x < count * rest / 2; x += wordCount()) {
            hn::LoadInterleaved2(kWords, line + 2 * x, a, b);
            hn::StoreU(a + b, kWords, line + x);
        }
    }
    if (rest == 3) {
        for (ptrdiff_t x = 0; x < count; x += wordCount()) {
            hn::LoadInterleaved3(kWords, line + 3 * x, a, b, c);
            hn::StoreU(a + b + c, kWords, line + x);
        }
    } else if (rest > 1) {
        for (ptrdiff_t x = 0; x < count; ++x)
            line[x] = std::accumulate(line + x * rest, line + (x + 1) * rest, uint16_t{0});
    }
}

/// Columns `begin` to `end` of what `view` covers lie in the source.
void cropBytesKernel(const PlaneU8 &source, const Roi &view, int begin, int end, PlaneF &result)
{
    const int covered = view.toParent(Box::of(view.size)).width();
    const bool halves = view.step == 1.5F;
    const int taps = halves ? 3 : static_cast<int>(view.step);
    const auto scale = splat(1 / static_cast<float>(taps * taps));
    const int rowsAhead = std::max(2 * taps, 4);
    Plane<uint16_t> scratch({covered + 4 * kRowAlignment, 1});
    uint16_t *line = scratch.data();
    std::array<const uint8_t *, kMaxSummed> rows{};
    for (int y = 0; y < view.size.height; ++y) {
        for (int i = 0; i < taps; ++i)
            rows[i] =
                source.clampedRow(view.top + (y * taps + i) / (halves ? 2 : 1)) + view.left + begin;
        const bool canPrefetch =
            rows[taps - 1] + rowsAhead * source.stride() < source.row(source.height() - 1);
        sumRows(std::span(rows).first(taps), canPrefetch ? rowsAhead * source.stride() : 0,
                end - begin, line + begin);
        std::fill(line, line + begin, line[begin]);
        std::fill(line + end, line + covered, line[end - 1]);
        sumColumns(line, view.step, view.size.width);
        float *out = result.row(y);
        for (int x = 0; x < view.size.width; x += laneCount()) {
            const auto sums = hn::LoadU(hn::Rebind<uint16_t, Floats>(), line + x);
            store(hn::ConvertTo(kFloats, hn::PromoteTo(kInts, sums)) * scale, out + x);
        }
    }
}

void cropFloatsKernel(const PlaneF &source, const Roi &view, int begin, int end, PlaneF &result)
{
    const int covered = view.toParent(Box::of(view.size)).width();
    PlaneF scratch({covered + 2 * kRowAlignment, 1});
    float *line = scratch.data();
    for (int y = 0; y < view.size.height; ++y) {
        if (view.step == 2) {
            const float *upper = source.clampedRow(view.top + 2 * y) + view.left + begin;
            const float *lower = source.clampedRow(view.top + 2 * y + 1) + view.left + begin;
            for (int x = 0; x < end - begin; x += laneCount())
                store((load(upper + x) + load(lower + x)) * splat(0.5F), line + begin + x);
        } else {
            mixRows(source, view.top + y * double{view.step}, view.step, view.left + begin,
                    end - begin, line + begin);
        }
        std::fill(line, line + begin, line[begin]);
        std::fill(line + end, line + covered, line[end - 1]);
        shrinkRow(line, view.step, view.size.width, result.row(y));
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(cropBytesKernel);
HWY_EXPORT(cropFloatsKernel);

namespace {

template <typename T, typename Kernel>
PlaneF cropResizeWith(Kernel kernel, const Plane<T> &source, const Roi &view)
{
    PlaneF result(view.size);
    if (result.empty())
        return result;
    const Box covered = view.toParent(Box::of(view.size));
    const int begin = std::clamp(-covered.left, 0, covered.width());
    const int end = std::clamp(source.width() - covered.left, begin, covered.width());
    if (begin < end)
        kernel(source, view, begin, end, result);
    else
        kernel(crop(source, covered), {0, 0, view.step, view.size}, 0, covered.width(), result);
    return result;
}

} // namespace

PlaneF cropResize(const PlaneU8 &source, const Roi &view)
{
    if (view.step > kMaxSummed)
        return cropResize(toFloats(source), view);
    return cropResizeWith(HWY_DYNAMIC_DISPATCH(cropBytesKernel), source, view);
}

PlaneF cropResize(const PlaneF &source, const Roi &view)
{
    if (view.step == 1)
        return crop(source, view.toParent(Box::of(view.size)));
    return cropResizeWith(HWY_DYNAMIC_DISPATCH(cropFloatsKernel), source, view);
}

} // namespace mrf
#endif
