// SPDX-License-Identifier: MIT

#include "cues/motion_cue.h"

#include "cues/class_model.h"
#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// In pixels a frame.
constexpr float kFlowNoise = 0.3F;

/// What the flow says, less the camera's part in it.
void weighFlow(const Observation &now, Evidence &evidence)
{
    const Flow own{now.motion.measured.x - now.motion.camera.x,
                   now.motion.measured.y - now.motion.camera.y};
    const Field speed = length(own.x, own.y) + kFlowNoise;
    const Field outside = above(0.0F, now.depth);
    const float subjectSpeed = weightedMean(speed, now.expected) + kFlowNoise;
    const float clarity = subjectSpeed / (subjectSpeed + weightedMean(speed, outside));

    const Bins bins =
        quantise(squash(own.x, subjectSpeed), squash(own.y, subjectSpeed), Field(now.view.size, 0));
    const Field odds = ClassModel::of(bins, now.expected, outside).logOdds(bins);
    evidence.add("motion.flow", odds);
    evidence.add("motion.clearFlow", odds * (clarity - 0.5F));
    evidence.add("motion.speed", logRatio(speed, subjectSpeed));
}

/// Whether each pixel is better explained by the subject's motion or by the camera's. Unlike the
/// flow, this is sharp at the outline.
void weighLayers(const Observation &now, Evidence &evidence)
{
    const Warp byCamera(now.motion.camera);
    const Field offCamera = colourDistance(now.picture, byCamera(now.lastPicture));
    const Field offSubject = colourDistance(now.picture, Warp(now.motion.subject)(now.lastPicture));
    const Field advantage = unlikeness(smooth(offCamera)) - unlikeness(smooth(offSubject));

    evidence.add("motion.withCamera", min(advantage, 0.0F));
    evidence.add("motion.withSubject", max(advantage, 0.0F));
    evidence.add("motion.wasHidden", byCamera(now.lastLabels));
}

} // namespace

void MotionCue::weigh(const Observation &now, Evidence &evidence)
{
    weighFlow(now, evidence);
    weighLayers(now, evidence);
}

} // namespace mrf
