// SPDX-License-Identifier: MIT

#include "mrf/pairwise.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mrf/pairwise.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// An edge costs kSmoothness * (kMinWeight + exp(-contrast / kContrastScale)), in logits.
constexpr float kSmoothness = 0.9F;
constexpr float kMinWeight = 0.15F;
constexpr float kContrastScale = 15;

void pairwiseKernel(const Image3F &image, EdgeWeights &weights)
{
    const std::array channels{image[0].data(), image[1].data(), image[2].data()};
    const ptrdiff_t stride = image[0].stride();
    const auto count = static_cast<ptrdiff_t>(image[0].paddedCount());
    float *right = weights.right.data();
    float *down = weights.down.data();
    for (ptrdiff_t i = 0; i < count; i += laneCount()) {
        const auto y = load(channels[0] + i);
        const auto u = load(channels[1] + i);
        const auto v = load(channels[2] + i);
        const auto weightTo = [&](ptrdiff_t other) HWY_ATTR {
            const auto contrast =
                colourNorm(y - load(channels[0] + other), u - load(channels[1] + other),
                           v - load(channels[2] + other));
            return hn::MulAdd(expNeg(contrast * splat(1 / kContrastScale)), splat(kSmoothness),
                              splat(kSmoothness * kMinWeight));
        };
        store(weightTo(i + 1), right + i);
        store(weightTo(i + stride < count ? i + stride : i), down + i);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(pairwiseKernel);

EdgeWeights pairwiseWeights(const Image3F &image)
{
    EdgeWeights weights{PlaneF(image[0].size()), PlaneF(image[0].size())};
    HWY_DYNAMIC_DISPATCH(pairwiseKernel)(image, weights);
    return weights;
}

} // namespace mrf
#endif
