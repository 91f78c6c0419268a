// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/motion_cue.h"

#include "image/arithmetic.h"
#include "image/fg_bg_histogram.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

// In pixels per frame.
constexpr float kFlowNoise = 0.3F;

/// Terms from the optical flow, after the camera's motion is subtracted.
void addFlowTerms(const FrameContext &frame, UnaryAccumulator &unary)
{
    const Flow residual{frame.motion.measured.x - frame.motion.camera.x,
                        frame.motion.measured.y - frame.motion.camera.y};
    const PlaneF speed = length(residual.x, residual.y) + kFlowNoise;
    const PlaneF outside = greater(0.0F, frame.signedDistance);
    const float subjectSpeed = weightedMean(speed, frame.warpedMask) + kFlowNoise;
    const float clarity = subjectSpeed / (subjectSpeed + weightedMean(speed, outside));

    const Bins bins = quantise(softsign(residual.x, subjectSpeed),
                               softsign(residual.y, subjectSpeed), PlaneF(frame.view.size, 0));
    const PlaneF logits = FgBgHistogram::of(bins, frame.warpedMask, outside).logits(bins);
    unary.add("motion.flow", logits);
    unary.add("motion.clearFlow", logits * (clarity - 0.5F));
    unary.add("motion.speed", logRatio(speed, subjectSpeed));
}

/// Compares the photometric errors under the subject's motion and under the camera's. Unlike the
/// flow, these are sharp at the boundary.
void addLayerTerms(const FrameContext &frame, UnaryAccumulator &unary)
{
    const Warp byCamera(frame.motion.camera);
    const PlaneF cameraError = colourDistance(frame.picture, byCamera(frame.previousPicture));
    const PlaneF subjectError =
        colourDistance(frame.picture, Warp(frame.motion.subject)(frame.previousPicture));
    const PlaneF advantage =
        logColourDistance(blur3x3(cameraError)) - logColourDistance(blur3x3(subjectError));

    unary.add("motion.withCamera", min(advantage, 0.0F));
    unary.add("motion.withSubject", max(advantage, 0.0F));
    unary.add("motion.wasHidden", byCamera(frame.previousMask));
}

} // namespace

void MotionCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    addFlowTerms(frame, unary);
    addLayerTerms(frame, unary);
}

} // namespace mrf
