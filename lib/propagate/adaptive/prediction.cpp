// SPDX-License-Identifier: MIT

#include "propagate/adaptive/prediction.h"

#include "base/thread_pool.h"
#include "flow/dis_flow.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The flow is estimated on a grid that is this much coarser than the labels.
constexpr float kFlowStep = 3;
// A pixel at the boundary is unexplained if its colour is this far from that of its match.
constexpr float kMaxDistance = 20;
// Blurred labels between this and 1 minus this are at the boundary.
constexpr float kBoundary = 0.02F;
// The logits that the cut has overruled get this magnitude, and the sign of their labels.
constexpr float kMinLogit = 0.5F;
// The most area that may have moved or be unexplained, as a fraction of the subject's.
constexpr float kMaxMoved = 0.035F;
constexpr float kMaxUnexplained = 0.045F;
// The same for what moves over this many pixels of the flow's grid, such as a hand before the
// chest. Over several frames it would outrun the flow, which then drags a hole into the mask.
constexpr float kMaxFast = 0.02F;
constexpr float kFastShift = 1.5F;
// The first two for a still subject, whose boundary may nowhere move this many of those pixels.
constexpr float kStillMoved = 0.012F;
constexpr float kStillUnexplained = 0.01F;
constexpr float kStillShift = 0.4F;

} // namespace

float changeBetween(const PlaneF &before, const PlaneF &after)
{
    return sum(absDifference(before, after)) / (sum(before) + 1);
}

std::optional<Prediction> predict(const Segmentation &last, const Image3U8 &working)
{
    if (last.logits.empty())
        return std::nullopt;
    const Roi coarse = Roi::covering(last.view.size, kFlowStep);
    Image3F picture;
    Pyramid now;
    Pyramid before;
    PlaneF mask;
    parallelInvoke(
        [&] {
            picture = cropResize(working, last.view);
            now = buildPyramid(cropResize(picture, coarse));
        },
        [&] {
            before = buildPyramid(cropResize(last.picture, coarse));
            mask = cropResize(last.labels, coarse);
        });
    const Flow flow = estimateFlow(now, before, {});

    const Warp warp(flow);
    const PlaneF warped = warp(mask);
    const PlaneF boundary = greater(0.5F - kBoundary, absDifference(blur3x3(blur3x3(mask)), 0.5F));
    const PlaneF differs = greater(blur3x3(colourDistance(now[0], warp(before[0]))), kMaxDistance);
    const float moved = changeBetween(mask, warped);
    const float area = sum(mask) + 1;
    const float unexplained = dot(differs, boundary) / area;
    const PlaneF isFast = greater(flow.x * flow.x + flow.y * flow.y, kFastShift * kFastShift);
    if (moved > kMaxMoved || unexplained > kMaxUnexplained || dot(isFast, mask) / area > kMaxFast)
        return std::nullopt;
    if (moved < kStillMoved && unexplained < kStillUnexplained &&
        sum(greater(absDifference(mask, warped), kStillShift)) == 0)
        return Prediction{};

    const auto upsampled = [&](const PlaneF &plane) {
        return upsampleBilinear(plane * kFlowStep, last.view.size, {}, 1 / kFlowStep);
    };
    const PlaneF sign = last.labels * 2.0F - 1.0F;
    PlaneF logits =
        Warp({upsampled(flow.x), upsampled(flow.y)})(max(last.logits * sign, kMinLogit) * sign);
    PlaneF labels = greater(logits, 0.0F);
    if (sum(labels) == 0)
        return std::nullopt;
    return Prediction{std::move(picture), std::move(logits), std::move(labels)};
}

} // namespace mrf
