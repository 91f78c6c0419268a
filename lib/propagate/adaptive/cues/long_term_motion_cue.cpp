// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/long_term_motion_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

constexpr float kRunningMeanSeconds = 0.4F;
// Luma alone differs about half as much as colour does.
constexpr float kLumaToColour = 2;

/// The afterimage in the present window. What is new to the window starts from the last frame.
PlaneF inWindow(const PlaneF &runningMean, const FrameContext &frame)
{
    const PlaneF &last = frame.previousPicture[0];
    if (runningMean.empty())
        return last;
    const PlaneF kept = resampleRoi(runningMean, frame.previousRoi, frame.view, 0);
    return greater(1.0F, kept) * last + kept;
}

} // namespace

void LongTermMotionCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    withCamera_ = Warp(frame.motion.camera)(inWindow(withCamera_, frame));
    withSubject_ =
        upsampleBilinear(inWindow(withSubject_, frame), frame.view.size, frame.motion.shift, 1);

    // Resampling blurs an afterimage, so it is compared with a blurred picture.
    const PlaneF blurred = blur3x3(frame.picture[0]);
    const auto misfit = [&](const PlaneF &runningMean) {
        return logColourDistance(blur3x3(absDifference(runningMean, blurred)) * kLumaToColour);
    };
    const PlaneF advantage = misfit(withCamera_) - misfit(withSubject_);
    unary.add("longTermMotion.withCamera", min(advantage, 0.0F));
    unary.add("longTermMotion.withSubject", max(advantage, 0.0F));

    const float rate = learningRate(frame.seconds, kRunningMeanSeconds);
    for (PlaneF *runningMean : {&withCamera_, &withSubject_})
        addScaled(*runningMean, frame.picture[0] - *runningMean, rate);
}

} // namespace mrf
