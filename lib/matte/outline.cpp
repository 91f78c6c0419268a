// SPDX-License-Identifier: MIT

#include "matte/outline.h"

#include "image/arithmetic.h"
#include "matte/three_taps.h"
#include "parallel/team.h"

namespace mrf {
namespace {

constexpr auto kSum = [](uint8_t before, uint8_t own, uint8_t after) {
    return static_cast<uint8_t>(before + 2 * own + after);
};

BytePlane nearnessTo(BytePlane labels)
{
    uint8_t *samples = labels.data();
    for (size_t i = 0, count = labels.paddedCount(); i < count; ++i)
        samples[i] *= Outline::kWispReach;
    for (uint8_t gap = 1; gap < Outline::kWispReach; gap *= 2)
        labels = filterSquare(labels, gap, [gap](uint8_t before, uint8_t own, uint8_t after) {
            const uint8_t nearest = std::max(std::max(before, after), gap);
            return std::max(own, static_cast<uint8_t>(nearest - gap));
        });
    return labels;
}

} // namespace

Outline outlineOf(const Segmentation &segmentation)
{
    Outline outline;
    outline.labels = toBytes(segmentation.labels);
    together(
        [&] {
            outline.share = filterSquare(outline.labels, 1, kSum);
            outline.coverage = filter(filter(outline.share, 1, 0, kSum), 0, 1, kBlur);
        },
        [&] {
            if (!segmentation.plateTrust.empty())
                outline.nearness = nearnessTo(outline.labels);
        });
    return outline;
}

} // namespace mrf
