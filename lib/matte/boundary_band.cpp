// SPDX-License-Identifier: MIT

#include "matte/boundary_band.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "matte/separable_filter.h"

namespace mrf {
namespace {

constexpr auto kSum = [](uint8_t before, uint8_t own, uint8_t after) {
    return static_cast<uint8_t>(before + 2 * own + after);
};

PlaneU8 nearnessTo(PlaneU8 labels)
{
    uint8_t *samples = labels.data();
    for (size_t i = 0, count = labels.paddedCount(); i < count; ++i)
        samples[i] *= BoundaryBand::kHairRadius;
    for (uint8_t gap = 1; gap < BoundaryBand::kHairRadius; gap *= 2)
        labels = filterSquare(labels, gap, [gap](uint8_t before, uint8_t own, uint8_t after) {
            const uint8_t nearest = std::max(std::max(before, after), gap);
            return std::max(own, static_cast<uint8_t>(nearest - gap));
        });
    return labels;
}

} // namespace

BoundaryBand boundaryBandOf(const Segmentation &segmentation)
{
    BoundaryBand outline;
    outline.labels = toBytes(segmentation.labels);
    parallelInvoke(
        [&] {
            outline.fraction = filterSquare(outline.labels, 1, kSum);
            outline.coverage = filter(filter(outline.fraction, 1, 0, kSum), 0, 1, kBlur);
        },
        [&] {
            if (!segmentation.plateConfidence.empty())
                outline.proximity = nearnessTo(outline.labels);
        });
    return outline;
}

} // namespace mrf
