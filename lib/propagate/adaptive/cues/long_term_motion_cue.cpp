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

/// The running mean in the current ROI. Pixels that are new to it start from the previous frame.
PlaneF inCurrentRoi(const PlaneF &runningMean, const FrameContext &frame)
{
    const PlaneF &last = frame.previousPicture[0];
    if (runningMean.empty())
        return last;
    const PlaneF kept = resampleRoi(runningMean, frame.previousRoi, frame.view, 0);
    return greater(1.0F, kept) * last + kept;
}

} // namespace

void LongTermMotionCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    withCamera_ = Warp(frame.motion.camera)(inCurrentRoi(withCamera_, frame));
    withSubject_ =
        upsampleBilinear(inCurrentRoi(withSubject_, frame), frame.view.size, frame.motion.shift, 1);

    // Resampling blurs a running mean, so it is compared with a blurred frame.
    const PlaneF blurred = blur3x3(frame.picture[0]);
    const auto error = [&](const PlaneF &runningMean) {
        return logColourDistance(blur3x3(absDifference(runningMean, blurred)) * kLumaToColour);
    };
    inputs.set("longTermMotion.cameraError", error(withCamera_));
    inputs.set("longTermMotion.subjectError", error(withSubject_));

    const float rate = learningRate(frame.seconds, kRunningMeanSeconds);
    for (PlaneF *runningMean : {&withCamera_, &withSubject_})
        addScaled(*runningMean, frame.picture[0] - *runningMean, rate);
}

} // namespace mrf
