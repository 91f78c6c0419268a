// SPDX-License-Identifier: MIT

#include "matte/boundary_band.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "matte/separable_filter.h"

namespace mrf {
namespace {

constexpr auto kSum = [](uint8_t before, uint8_t centre, uint8_t after) {
    return static_cast<uint8_t>(before + 2 * centre + after);
};

PlaneU8 proximityTo(PlaneU8 labels)
{
    uint8_t *samples = labels.data();
    for (size_t i = 0, count = labels.paddedCount(); i < count; ++i)
        samples[i] *= BoundaryBand::kHairRadius;
    for (uint8_t gap = 1; gap < BoundaryBand::kHairRadius; gap *= 2)
        labels = filterSquare(labels, gap, [gap](uint8_t before, uint8_t centre, uint8_t after) {
            const uint8_t nearest = std::max(std::max(before, after), gap);
            return std::max(centre, static_cast<uint8_t>(nearest - gap));
        });
    return labels;
}

} // namespace

BoundaryBand boundaryBandOf(const Segmentation &segmentation)
{
    BoundaryBand band;
    band.labels = toBytes(segmentation.labels);
    parallelInvoke(
        [&] {
            band.fraction = filterSquare(band.labels, 1, kSum);
            band.coverage = filter(filter(band.fraction, 1, 0, kSum), 0, 1, kBlur);
        },
        [&] {
            if (!segmentation.plateConfidence.empty())
                band.proximity = proximityTo(band.labels);
        });
    return band;
}

} // namespace mrf
