// SPDX-License-Identifier: MIT

#include "plate/plate_fit.h"

#include "image/filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plate/plate_mismatch.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// The fraction of the local contrast that is tolerated, since compression artefacts and slight
// camera shake show most at edges.
constexpr float kEdgeTolerance = 0.7F;
// Darkening by up to kShadowDepth of the luma may be a shadow, so kShadowTolerance of it is free.
constexpr float kShadowDepth = 0.25F;
constexpr float kShadowTolerance = 0.5F;

/// On entry, `result` holds the plate's blurred luma.
void mismatchKernel(const Image3F &image, const Image3F &plate, float tolerance, PlaneF &result)
{
    const std::array observed{image[0].data(), image[1].data(), image[2].data()};
    const std::array expected{plate[0].data(), plate[1].data(), plate[2].data()};
    float *out = result.data();
    for (size_t i = 0, count = result.paddedCount(); i < count; i += laneCount()) {
        const auto luma = load(expected[0] + i);
        const auto darkening = luma - load(observed[0] + i);
        const auto distance = colourNorm(darkening, load(expected[1] + i) - load(observed[1] + i),
                                         load(expected[2] + i) - load(observed[2] + i));
        const auto shadow = hn::Min(hn::Max(darkening, splat(0)), luma * splat(kShadowDepth));
        const auto edge = hn::Abs(luma - load(out + i));
        store(hn::NegMulAdd(shadow, splat(kShadowTolerance), distance) /
                  hn::MulAdd(edge, splat(kEdgeTolerance), splat(tolerance)),
              out + i);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(mismatchKernel);

PlaneF mismatchOf(const Image3F &image, const Image3F &plate, float tolerance)
{
    PlaneF result = blur3x3(plate[0]);
    HWY_DYNAMIC_DISPATCH(mismatchKernel)(image, plate, tolerance, result);
    return result;
}

} // namespace mrf
#endif
