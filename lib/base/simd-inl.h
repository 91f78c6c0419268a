// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_BASE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_BASE_SIMD_INL_H
#undef MRF_BASE_SIMD_INL_H
#else
#define MRF_BASE_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include "base/aligned_buffer.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// No vector is wider than a plane's row padding, so loops over planes need no tail.
using Floats = hn::CappedTag<float, kRowAlignment>;
using Ints = hn::Rebind<int32_t, Floats>;
using Bytes = hn::Rebind<uint8_t, Floats>;
using FloatVector = hn::Vec<Floats>;

constexpr Floats kFloats;
constexpr Ints kInts;
constexpr Bytes kBytes;

HWY_INLINE int laneCount()
{
    return static_cast<int>(hn::Lanes(kFloats));
}

HWY_INLINE FloatVector splat(float value)
{
    return hn::Set(kFloats, value);
}

HWY_INLINE FloatVector load(const float *source)
{
    return hn::LoadU(kFloats, source);
}

HWY_INLINE FloatVector load(const uint8_t *source)
{
    return hn::ConvertTo(kFloats, hn::PromoteTo(kInts, hn::LoadU(kBytes, source)));
}

/// x, x + 1 and so on. Highway's Iota goes through memory each time, which stalls a loop.
HWY_INLINE FloatVector columnsFrom(int x)
{
    static constexpr std::array<float, kRowAlignment> kLanes{0, 1, 2,  3,  4,  5,  6,  7,
                                                             8, 9, 10, 11, 12, 13, 14, 15};
    return load(kLanes.data()) + splat(static_cast<float>(x));
}

HWY_INLINE void store(FloatVector values, float *target)
{
    hn::StoreU(values, kFloats, target);
}

/// Rounds numbers below 2^22, at a fraction of the cost of a conversion that must saturate.
HWY_INLINE hn::Vec<Ints> roundSmall(FloatVector values)
{
    const auto noFraction = splat(3 << 22);
    return hn::BitCast(kInts, values + noFraction) - hn::BitCast(kInts, noFraction);
}

/// Rounds and saturates.
HWY_INLINE void store(FloatVector values, uint8_t *target)
{
    // On AVX2, Highway 1.0.3 wraps around when it demotes more than 32767.
    hn::StoreU(hn::DemoteTo(kBytes, hn::NearestInt(hn::Min(values, splat(255)))), kBytes, target);
}

HWY_INLINE FloatVector lerp(FloatVector from, FloatVector to, FloatVector fraction)
{
    return hn::MulAdd(to - from, fraction, from);
}

HWY_INLINE FloatVector clamp(FloatVector values, float low, float high)
{
    return hn::Min(hn::Max(values, splat(low)), splat(high));
}

/// exp(-x) for x >= 0, to a relative error of 2e-4. It saturates at exp(-40), so that the product
/// of two results is never a slow denormal number.
HWY_INLINE FloatVector expNeg(FloatVector x)
{
    const auto power = hn::Min(x, splat(40)) * splat(-1.44269504F);
    const auto whole = hn::Floor(power);
    const auto rest = power - whole;
    auto mantissa = hn::MulAdd(rest, splat(0.0780245F), splat(0.2260672F));
    mantissa = hn::MulAdd(mantissa, rest, splat(0.6958335F));
    mantissa = hn::MulAdd(mantissa, rest, splat(0.9999252F));
    const auto exponent = hn::ShiftLeft<23>(hn::ConvertTo(kInts, whole));
    return hn::BitCast(kFloats, hn::BitCast(kInts, mantissa) + exponent);
}

/// ln(x) for normal x > 0, to an absolute error of 1e-3.
HWY_INLINE FloatVector logarithm(FloatVector x)
{
    const auto bits = hn::BitCast(kInts, x);
    const auto exponent = hn::ConvertTo(kFloats, hn::ShiftRight<23>(bits) - hn::Set(kInts, 127));
    const auto fraction = hn::And(bits, hn::Set(kInts, 0x007fffff));
    const auto rest = hn::BitCast(kFloats, hn::Or(fraction, hn::Set(kInts, 0x3f800000))) - splat(1);
    auto series = hn::MulAdd(rest, splat(0.1147745F), splat(-0.4078417F));
    series = hn::MulAdd(series, rest, splat(0.9868153F));
    return hn::MulAdd(exponent, splat(0.69314718F), series * rest);
}

/// The colour metric used throughout. Chroma counts double: it spans half of luma's range.
HWY_INLINE FloatVector colourNorm(FloatVector y, FloatVector u, FloatVector v)
{
    return hn::MulAdd(hn::Abs(u) + hn::Abs(v), splat(2), hn::Abs(y));
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
