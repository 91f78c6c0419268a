// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/nearest_colour.h"

#include <vector>

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "propagate/adaptive/cues/nearest_colour.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

void nearestColourKernel(const Image3F &picture, const Image3F &reference, int border,
                         const std::vector<ptrdiff_t> &offsets, PlaneF &out)
{
    for (int y = 0; y < out.height(); ++y) {
        for (int x = 0; x < out.width(); x += laneCount()) {
            const auto luma = load(picture[0].row(y) + x);
            const auto u = load(picture[1].row(y) + x);
            const auto v = load(picture[2].row(y) + x);
            const float *otherLuma = reference[0].row(y + border) + x + border;
            const float *otherU = reference[1].row(y + border) + x + border;
            const float *otherV = reference[2].row(y + border) + x + border;
            auto least = splat(1e6F);
            for (const ptrdiff_t at : offsets)
                least = hn::Min(least, colourNorm(luma - load(otherLuma + at),
                                                  u - load(otherU + at), v - load(otherV + at)));
            store(least, out.row(y) + x);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(nearestColourKernel);

PlaneF nearestColour(const Image3F &picture, const Image3F &reference, const PlaneF &excluded,
                     std::initializer_list<int> radii)
{
    constexpr float kImpossibleLuma = 1000;
    const int border = std::max(radii);
    const Image3F bordered{padded(reference[0] + excluded * kImpossibleLuma, border),
                           padded(reference[1], border), padded(reference[2], border)};

    std::vector<ptrdiff_t> offsets{0};
    for (const int radius : radii)
        for (const int dy : {-radius, 0, radius})
            for (const int dx : {-radius, 0, radius})
                if (dx != 0 || dy != 0)
                    offsets.push_back(dy * bordered[0].stride() + dx);

    PlaneF result(picture[0].size());
    HWY_DYNAMIC_DISPATCH(nearestColourKernel)(picture, bordered, border, offsets, result);
    return result;
}

PlaneF logColourDistance(PlaneF distance)
{
    constexpr float kNoise = 3;
    // Larger distances carry no more information.
    constexpr float kMaxDistance = 80;
    return logRatio(min(std::move(distance), kMaxDistance) + kNoise, 2 * kNoise);
}

} // namespace mrf
#endif
