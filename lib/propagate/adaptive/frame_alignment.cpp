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

// Temporal permeability: the colour distance at which the confidence of a match falls to 1/e.
constexpr float kConfidenceKernel = 15;
constexpr float kMaxDistance = 40;
// The flow is unreliable this close to the boundary, where patches straddle it. It keeps a small
// weight there, for parts that are thinner than that.
constexpr float kLayerGap = 2;
constexpr float kBoundaryWeight = 0.02F;
// The subject's flow is extrapolated over this radius, on a grid that is this much coarser.
constexpr float kLayerRadius = 5;
constexpr float kLayerStep = 4;
// Long enough for the subject to pass behind a post or a tree.
constexpr float kMaskHistorySeconds = 1;
// The iterations for the geometric median, and the distance in pixels that bounds their weights.
constexpr int kMedianRounds = 3;
constexpr float kMedianPrecision = 0.3F;
// The variance of high-pass luma that noise alone gives.
constexpr float kStructureNoise = 1;

PlaneF signedDistanceOf(const PlaneF &mask)
{
    return distanceTransformL1(1.0F - mask, kMaxDistance) - distanceTransformL1(mask, kMaxDistance);
}

/// The weighted geometric median of the flow, by Weiszfeld's algorithm.
Point medianShift(const Flow &flow, const PlaneF &weights)
{
    Point shift{weightedMean(flow.x, weights), weightedMean(flow.y, weights)};
    for (int round = 0; round < kMedianRounds; ++round) {
        const PlaneF reweighted =
            weights / (length(flow.x - shift.x, flow.y - shift.y) + kMedianPrecision);
        shift = {weightedMean(flow.x, reweighted), weightedMean(flow.y, reweighted)};
    }
    return shift;
}

/// Extrapolates the flow from the weighted pixels to all others, by normalised convolution.
Flow extrapolated(const Flow &flow, const PlaneF &weights)
{
    const auto blurred = [](const PlaneF &plane) {
        return exponentialBlur(cropResize(plane, Roi::covering(plane.size(), kLayerStep)),
                               kLayerRadius / kLayerStep);
    };
    const PlaneF total = blurred(weights) + kNoWeight;
    const auto mean = [&](const PlaneF &plane) {
        return upsampleBilinear(blurred(plane * weights) / total, plane.size(), {}, 1 / kLayerStep);
    };
    return {mean(flow.x), mean(flow.y)};
}

/// Separates the measured flow into a camera layer and a subject layer.
void separateLayers(FrameContext &frame)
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
                greater(frame.signedDistance, kLayerGap) + frame.warpedMask * kBoundaryWeight;
            motion.subject = extrapolated(motion.measured, inside);
        });
}

/// Computes the flow's confidence, and shifts the mask history by the median confident flow.
void shiftMaskHistory(FrameContext &frame, const PlaneF &last)
{
    frame.warpedPicture = frame.warp(frame.previousPicture);
    frame.flowConfidence =
        expNeg(blur3x3(colourDistance(frame.picture, frame.warpedPicture)), kConfidenceKernel);
    frame.motion.shift =
        medianShift(frame.motion.measured, frame.warpedMask * frame.flowConfidence);
    PlaneF moved = upsampleBilinear(resampleRoi(last, frame.previousRoi, frame.view, 0),
                                    frame.view.size, frame.motion.shift, 1);
    // Without a floor, the decaying values would become denormal, which is slow.
    frame.maskHistory =
        max(std::move(moved) * std::exp(-frame.seconds / kMaskHistorySeconds), kNoWeight);
}

float structureCorrelation(const FrameContext &frame, const PlaneF &where)
{
    const PlaneF current = frame.picture[0] - blur3x3(frame.picture[0]);
    const PlaneF warped = frame.warpedPicture[0] - blur3x3(frame.warpedPicture[0]);
    return weightedMean(current * warped, where) /
           std::sqrt((weightedMean(current * current, where) + kStructureNoise) *
                     (weightedMean(warped * warped, where) + kStructureNoise));
}

} // namespace

FrameContext alignFrames(RoiFeatures features, Image3F previousPicture, const TrackState &track,
                         float seconds)
{
    const Roi view = features.view;
    const Roi &previousRoi = track.region.coarse;
    Pyramid last = buildPyramid(std::move(previousPicture));
    const std::array hints{track.subjectShift * (seconds / view.step),
                           track.cameraShift * (seconds / view.step), Point{}};
    Flow flow = estimateFlow(buildPyramid(features.picture), last, hints);

    Warp warp(flow);
    FrameContext frame{std::move(features),
                       seconds,
                       previousRoi,
                       std::move(last[0]),
                       resampleRoi(track.softMask, previousRoi, view, 0),
                       {std::move(flow)},
                       std::move(warp)};
    frame.warpedMask = frame.warp(frame.previousMask);
    parallelInvoke([&] { separateLayers(frame); },
                   [&] { shiftMaskHistory(frame, track.maskHistory); });
    return frame;
}

float continuityOf(const FrameContext &frame)
{
    return structureCorrelation(frame, frame.warpedMask);
}

} // namespace mrf
