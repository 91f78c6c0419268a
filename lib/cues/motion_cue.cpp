// SPDX-License-Identifier: MIT

#include "cues/motion_cue.h"

#include "cues/class_model.h"
#include "cues/neighbour_cue.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// In pixels a frame.
constexpr float kFlowNoise = 0.3F;
constexpr float kMotionSeconds = 0.25F;

} // namespace

void MotionCue::weigh(const Observation &now, Evidence &evidence)
{
    const Motion &motion = now.motion;
    const float scale = motion.speed + 2 * kFlowNoise;
    const Bins bins =
        quantise(squash(motion.own.x, scale), squash(motion.own.y, scale), Field(now.view.size, 0));
    const Field odds = ClassModel(bins, now.sides.inside(), now.sides.outside()).logOdds(bins);
    evidence.add("motion.histogram", odds);

    const Field speed = logRatio(length(motion.own.x, motion.own.y) + kFlowNoise, scale);
    const Field fast = now.sides.whereItSeparates(squash(odds, 2.0F));
    evidence.add("motion.speed", speed);
    evidence.add("motion.here", fast);

    const auto gapTo = [&](const Flow &layer) {
        return length(motion.measured.x - layer.x, motion.measured.y - layer.y) + kFlowNoise;
    };
    const Field layer = logRatio(gapTo(motion.background), gapTo(motion.subject));
    evidence.add("motion.layer", layer);
    evidence.add("motion.layerTrusted", layer * now.trust);

    const auto misfit = [&](const Flow &flow) {
        return unlikeness(smooth(colourDistance(now.picture, Warp(flow)(now.lastPicture))));
    };
    const Field asSubject = misfit(motion.subject);
    const Field asBackground = misfit(motion.background);
    evidence.add("motion.subjectMisfit", asSubject);
    evidence.add("motion.backgroundMisfit", asBackground);
    const Field covered = Warp(motion.background)(now.lastLabels);
    evidence.add("motion.changed", (asBackground - 1.0F) * (1.0F - covered));

    history_ = now.carry(history_, 0);
    const float rate = learningRate(now.seconds, kMotionSeconds);
    addScaled(history_, odds - history_, rate);
    evidence.add("motion.history", history_);
}

} // namespace mrf
