// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/motion_cue.h"

#include "image/arithmetic.h"
#include "image/fg_bg_histogram.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

// In pixels a frame.
constexpr float kFlowNoise = 0.3F;

/// What the flow says, less the camera's part in it.
void weighFlow(const FrameContext &frame, UnaryAccumulator &unary)
{
    const Flow own{frame.motion.measured.x - frame.motion.camera.x,
                   frame.motion.measured.y - frame.motion.camera.y};
    const PlaneF speed = length(own.x, own.y) + kFlowNoise;
    const PlaneF outside = greater(0.0F, frame.signedDistance);
    const float subjectSpeed = weightedMean(speed, frame.warpedMask) + kFlowNoise;
    const float clarity = subjectSpeed / (subjectSpeed + weightedMean(speed, outside));

    const Bins bins = quantise(softsign(own.x, subjectSpeed), softsign(own.y, subjectSpeed),
                               PlaneF(frame.view.size, 0));
    const PlaneF logits = FgBgHistogram::of(bins, frame.warpedMask, outside).logits(bins);
    unary.add("motion.flow", logits);
    unary.add("motion.clearFlow", logits * (clarity - 0.5F));
    unary.add("motion.speed", logRatio(speed, subjectSpeed));
}

/// Whether each pixel is better explained by the subject's motion or by the camera's. Unlike the
/// flow, this is sharp at the outline.
void weighLayers(const FrameContext &frame, UnaryAccumulator &unary)
{
    const Warp byCamera(frame.motion.camera);
    const PlaneF offCamera = colourDistance(frame.picture, byCamera(frame.previousPicture));
    const PlaneF offSubject =
        colourDistance(frame.picture, Warp(frame.motion.subject)(frame.previousPicture));
    const PlaneF advantage =
        logColourDistance(blur3x3(offCamera)) - logColourDistance(blur3x3(offSubject));

    unary.add("motion.withCamera", min(advantage, 0.0F));
    unary.add("motion.withSubject", max(advantage, 0.0F));
    unary.add("motion.wasHidden", byCamera(frame.previousMask));
}

} // namespace

void MotionCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    weighFlow(frame, unary);
    weighLayers(frame, unary);
}

} // namespace mrf
