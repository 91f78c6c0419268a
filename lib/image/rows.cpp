// SPDX-License-Identifier: MIT

#include "image/rows.h"

#include <numeric>

#include "image/coverage.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/rows.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

template <typename T>
struct RowTap {
    const T *samples;
    float fraction;
};

/// `ahead` is the offset from each tap to the row to prefetch.
template <size_t kTaps, typename T>
void addTaps(const RowTap<T> *first, ptrdiff_t ahead, int count, bool add, float *out)
{
    std::array<RowTap<T>, kTaps> taps{};
    std::copy_n(first, kTaps, taps.begin());
    for (int x = 0; x < count; x += laneCount()) {
        auto total = add ? load(out + x) : splat(0);
        for (const RowTap<T> &tap : taps) {
            hwy::Prefetch(tap.samples + ahead + x);
            total = hn::MulAdd(load(tap.samples + x), splat(tap.fraction), total);
        }
        store(total, out + x);
    }
}

/// Reads up to four rows in one pass.
template <typename T>
void mixAny(const Plane<T> &source, double top, double height, int left, int count, float *out)
{
    static constexpr std::array kByCount{&addTaps<1, T>, &addTaps<2, T>, &addTaps<3, T>,
                                         &addTaps<4, T>};
    const auto rowsAhead = static_cast<int>(2 * height);
    const bool canPrefetch = top + height + rowsAhead + 1 < source.height();
    const ptrdiff_t ahead = canPrefetch ? rowsAhead * source.stride() : 0;
    std::array<RowTap<T>, kByCount.size()> taps{};
    size_t pending = 0;
    bool add = false;
    const auto flush = [&] {
        kByCount[std::exchange(pending, 0) - 1](taps.data(), ahead, count, std::exchange(add, true),
                                                out);
    };
    forEachCovered(top, height, [&](int row, float fraction) {
        if (pending == taps.size())
            flush();
        taps[pending++] = {source.clampedRow(row) + left, fraction};
    });
    flush();
}

void mixBytesKernel(const PlaneU8 &source, double top, double height, int left, int count,
                    float *out)
{
    mixAny(source, top, height, left, count, out);
}

void mixFloatsKernel(const PlaneF &source, double top, double height, int left, int count,
                     float *out)
{
    mixAny(source, top, height, left, count, out);
}

void shrinkKernel(const float *in, float step, int count, float *out)
{
    const auto scale = splat(1 / step);
    const ptrdiff_t lanes = laneCount();
    FloatVector a, b, c, d;
    if (step == 1.5F) {
        for (ptrdiff_t x = 0; 2 * x < count; x += lanes) {
            hn::LoadInterleaved3(kFloats, in + 3 * x, a, b, c);
            b = b * splat(0.5F);
            hn::StoreInterleaved2((a + b) * scale, (b + c) * scale, kFloats, out + 2 * x);
        }
    } else if (step == 2) {
        for (ptrdiff_t x = 0; x < count; x += lanes) {
            hn::LoadInterleaved2(kFloats, in + 2 * x, a, b);
            store((a + b) * scale, out + x);
        }
    } else if (step == 3) {
        for (ptrdiff_t x = 0; x < count; x += lanes) {
            hn::LoadInterleaved3(kFloats, in + 3 * x, a, b, c);
            store((a + b + c) * scale, out + x);
        }
    } else if (step == 4) {
        for (ptrdiff_t x = 0; x < count; x += lanes) {
            hn::LoadInterleaved4(kFloats, in + 4 * x, a, b, c, d);
            store((a + b + c + d) * scale, out + x);
        }
    } else {
        const auto whole = static_cast<ptrdiff_t>(step);
        for (ptrdiff_t x = 0; x < count; ++x)
            out[x] = std::accumulate(in + x * whole, in + (x + 1) * whole, 0.0F) / step;
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(mixBytesKernel);
HWY_EXPORT(mixFloatsKernel);
HWY_EXPORT(shrinkKernel);

void mixRows(const PlaneU8 &source, double top, double height, int left, int count, float *out)
{
    HWY_DYNAMIC_DISPATCH(mixBytesKernel)(source, top, height, left, count, out);
}

void mixRows(const PlaneF &source, double top, double height, int left, int count, float *out)
{
    HWY_DYNAMIC_DISPATCH(mixFloatsKernel)(source, top, height, left, count, out);
}

void shrinkRow(const float *in, float step, int count, float *out)
{
    if (step == 1)
        std::copy_n(in, count, out);
    else
        HWY_DYNAMIC_DISPATCH(shrinkKernel)(in, step, count, out);
}

} // namespace mrf
#endif
