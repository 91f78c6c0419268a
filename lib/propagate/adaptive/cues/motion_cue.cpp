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
void addFlowTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    const Flow residual{frame.motion.measured.x - frame.motion.camera.x,
                        frame.motion.measured.y - frame.motion.camera.y};
    const PlaneF speed = length(residual.x, residual.y) + kFlowNoise;
    const PlaneF outside = greater(0.0F, frame.signedDistance);
    const float subjectSpeed = weightedMean(speed, frame.warpedMask) + kFlowNoise;

    const Bins bins = quantise(softsign(residual.x, subjectSpeed),
                               softsign(residual.y, subjectSpeed), PlaneF(frame.view.size, 0));
    const PlaneF logits = FgBgHistogram::of(bins, frame.warpedMask, outside).logits(bins);
    inputs.set("motion.flow", logits * kPerLogit);
    inputs.set("motion.speed", logRatio(speed, subjectSpeed));
}

/// Compares the photometric errors under the subject's motion and under the camera's. Unlike the
/// flow, these are sharp at the boundary.
void addLayerTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    const Warp byCamera(frame.motion.camera);
    const PlaneF cameraError = colourDistance(frame.picture, byCamera(frame.previousPicture));
    const PlaneF subjectError =
        colourDistance(frame.picture, Warp(frame.motion.subject)(frame.previousPicture));
    inputs.set("motion.cameraError", logColourDistance(blur3x3(cameraError)));
    inputs.set("motion.subjectError", logColourDistance(blur3x3(subjectError)));
    inputs.set("motion.wasHidden", byCamera(frame.previousMask));
}

} // namespace

void MotionCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    addFlowTerms(frame, inputs);
    addLayerTerms(frame, inputs);
}

} // namespace mrf
