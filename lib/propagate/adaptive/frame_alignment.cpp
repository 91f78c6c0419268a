// SPDX-License-Identifier: MIT

#include "propagate/adaptive/frame_alignment.h"

#include "base/thread_pool.h"
#include "flow/camera_motion.h"
#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The permeability in time: a match loses 1/e of its trust for this much colour distance.
constexpr float kConfidenceKernel = 15;
constexpr float kFarthestDepth = 40;
// The flow is unreliable this close to the outline, where patches straddle it. It keeps a small
// say there, for parts that are thinner than that.
constexpr float kLayerGap = 2;
constexpr float kOutlineWeight = 0.02F;
// The subject's flow is continued from this far round each pixel, on a grid this much coarser.
constexpr float kLayerRadius = 5;
constexpr float kLayerStep = 4;
// Long enough to pass behind a post or a tree.
constexpr float kMaskHistorySeconds = 1;
// The common shift is a geometric median, found by reweighting down to this many pixels.
constexpr int kMedianRounds = 3;
constexpr float kMedianPrecision = 0.3F;
// The variance of luma's fine structure that noise alone gives.
constexpr float kStructureNoise = 1;
// A gain beyond this in one frame is a step in exposure, if the structure still matches this well.
constexpr float kExposureStep = 1.12F;
constexpr float kSameStructure = 0.7F;

PlaneF signedDistanceOf(const PlaneF &mask)
{
    return distanceTransformL1(1.0F - mask, kFarthestDepth) -
           distanceTransformL1(mask, kFarthestDepth);
}

/// The shift that most of the weighted pixels share.
Point commonShift(const Flow &flow, const PlaneF &weights)
{
    Point shift{weightedMean(flow.x, weights), weightedMean(flow.y, weights)};
    for (int round = 0; round < kMedianRounds; ++round) {
        const PlaneF say =
            weights / (length(flow.x - shift.x, flow.y - shift.y) + kMedianPrecision);
        shift = {weightedMean(flow.x, say), weightedMean(flow.y, say)};
    }
    return shift;
}

/// Gives every pixel the flow of the nearest weighted ones.
Flow continued(const Flow &flow, const PlaneF &weights)
{
    const auto gathered = [](const PlaneF &field) {
        return exponentialBlur(cropResize(field, Roi::covering(field.size(), kLayerStep)),
                               kLayerRadius / kLayerStep);
    };
    const PlaneF total = gathered(weights) + kNoWeight;
    const auto mean = [&](const PlaneF &field) {
        return upsampleBilinear(gathered(field * weights) / total, field.size(), {},
                                1 / kLayerStep);
    };
    return {mean(flow.x), mean(flow.y)};
}

/// Parts the measured flow into the camera's and the subject's.
void partLayers(FrameContext &frame)
{
    Motion &motion = frame.motion;
    frame.signedDistance = signedDistanceOf(frame.warpedMask);
    parallelInvoke(
        [&] {
            motion.camera =
                fitCameraFlow(motion.measured, greater(-kLayerGap, frame.signedDistance));
        },
        [&] {
            const PlaneF inside =
                greater(frame.signedDistance, kLayerGap) + frame.warpedMask * kOutlineWeight;
            motion.subject = continued(motion.measured, inside);
        });
}

/// Sees where the flow matches, and moves the silhouette as those pixels move.
void carryMaskHistory(FrameContext &frame, const PlaneF &last)
{
    frame.warpedPicture = frame.warp(frame.previousPicture);
    frame.flowConfidence =
        expNeg(blur3x3(colourDistance(frame.picture, frame.warpedPicture)), kConfidenceKernel);
    frame.motion.shift =
        commonShift(frame.motion.measured, frame.warpedMask * frame.flowConfidence);
    PlaneF moved = upsampleBilinear(resampleRoi(last, frame.previousRoi, frame.view, 0),
                                    frame.view.size, frame.motion.shift, 1);
    // What has faded would otherwise end as slow denormal numbers.
    frame.maskHistory =
        max(std::move(moved) * std::exp(-frame.seconds / kMaskHistorySeconds), kNoWeight);
}

float structureMatch(const FrameContext &frame, const PlaneF &where)
{
    const PlaneF present = frame.picture[0] - blur3x3(frame.picture[0]);
    const PlaneF carried = frame.warpedPicture[0] - blur3x3(frame.warpedPicture[0]);
    return weightedMean(present * carried, where) /
           std::sqrt((weightedMean(present * present, where) + kStructureNoise) *
                     (weightedMean(carried * carried, where) + kStructureNoise));
}

} // namespace

FrameContext observe(RoiFeatures features, Image3F previousPicture, const TrackState &track,
                     float seconds)
{
    const Roi view = features.view;
    const Roi &previousRoi = track.region.coarse;
    Pyramid last = buildPyramid(std::move(previousPicture));
    const std::array hints{track.subjectShift * (seconds / view.step),
                           track.cameraShift * (seconds / view.step), Point{}};
    Flow flow = estimateFlow(buildPyramid(features.picture), last, hints, 0);

    Warp warp(flow);
    FrameContext frame{std::move(features),
                       seconds,
                       previousRoi,
                       std::move(last[0]),
                       resampleRoi(track.softMask, previousRoi, view, 0),
                       {std::move(flow)},
                       std::move(warp)};
    frame.warpedMask = frame.warp(frame.previousMask);
    parallelInvoke([&] { partLayers(frame); }, [&] { carryMaskHistory(frame, track.maskHistory); });
    return frame;
}

float continuityOf(const FrameContext &frame)
{
    return structureMatch(frame, frame.warpedMask);
}

std::optional<ColourMatrix> exposureStepOf(const FrameContext &frame)
{
    const PlaneF everywhere(frame.view.size, 1);
    const auto brightness = [&](const Image3F &picture) {
        return std::max(weightedMean(picture[0], everywhere) - kBlack, 1.0F);
    };
    const float gain = brightness(frame.picture) / brightness(frame.warpedPicture);
    if (std::max(gain, 1 / gain) < kExposureStep ||
        structureMatch(frame, everywhere) < kSameStructure)
        return std::nullopt;
    return exposure(gain);
}

} // namespace mrf
