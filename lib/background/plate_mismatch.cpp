// SPDX-License-Identifier: MIT

#include "background/plate_mismatch.h"

#include "image/filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "background/plate_mismatch.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// The share of the local contrast that is forgiven, since compression and the slightest shake
// show most at edges.
constexpr float kEdgeTolerance = 0.7F;
// Of a darkening by up to kShadowDepth, kShadowForgiven does not count.
constexpr float kShadowDepth = 0.25F;
constexpr float kShadowForgiven = 0.5F;

/// `field` comes in as the plate's blurred luma.
void mismatchKernel(const Image3F &picture, const Image3F &plate, float tolerance, PlaneF &field)
{
    const std::array seen{picture[0].data(), picture[1].data(), picture[2].data()};
    const std::array known{plate[0].data(), plate[1].data(), plate[2].data()};
    float *out = field.data();
    for (size_t i = 0, count = field.paddedCount(); i < count; i += laneCount()) {
        const auto luma = load(known[0] + i);
        const auto darkening = luma - load(seen[0] + i);
        const auto distance = colourNorm(darkening, load(known[1] + i) - load(seen[1] + i),
                                         load(known[2] + i) - load(seen[2] + i));
        const auto shadow = hn::Min(hn::Max(darkening, splat(0)), luma * splat(kShadowDepth));
        const auto edge = hn::Abs(luma - load(out + i));
        store(hn::NegMulAdd(shadow, splat(kShadowForgiven), distance) /
                  hn::MulAdd(edge, splat(kEdgeTolerance), splat(tolerance)),
              out + i);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(mismatchKernel);

PlaneF mismatchOf(const Image3F &picture, const Image3F &plate, float tolerance)
{
    PlaneF result = blur3x3(plate[0]);
    HWY_DYNAMIC_DISPATCH(mismatchKernel)(picture, plate, tolerance, result);
    return result;
}

} // namespace mrf
#endif
