// SPDX-License-Identifier: MIT

#include "mrf/pairwise.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mrf/pairwise.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// A link costs kSmoothness * (kLeastLink + exp(-contrast / kLinkKernel)), in log odds.
constexpr float kSmoothness = 0.9F;
constexpr float kMinLink = 0.15F;
constexpr float kLinkKernel = 15;

void smoothnessKernel(const Image3F &picture, EdgeWeights &links)
{
    const std::array channels{picture[0].data(), picture[1].data(), picture[2].data()};
    const ptrdiff_t stride = picture[0].stride();
    const auto count = static_cast<ptrdiff_t>(picture[0].paddedCount());
    float *right = links.right.data();
    float *down = links.down.data();
    for (ptrdiff_t i = 0; i < count; i += laneCount()) {
        const auto y = load(channels[0] + i);
        const auto u = load(channels[1] + i);
        const auto v = load(channels[2] + i);
        const auto linkTo = [&](ptrdiff_t other) HWY_ATTR {
            const auto contrast =
                colourNorm(y - load(channels[0] + other), u - load(channels[1] + other),
                           v - load(channels[2] + other));
            return hn::MulAdd(expNeg(contrast * splat(1 / kLinkKernel)), splat(kSmoothness),
                              splat(kSmoothness * kMinLink));
        };
        store(linkTo(i + 1), right + i);
        store(linkTo(i + stride < count ? i + stride : i), down + i);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(smoothnessKernel);

EdgeWeights pairwiseWeights(const Image3F &picture)
{
    EdgeWeights links{PlaneF(picture[0].size()), PlaneF(picture[0].size())};
    HWY_DYNAMIC_DISPATCH(smoothnessKernel)(picture, links);
    return links;
}

} // namespace mrf
#endif
