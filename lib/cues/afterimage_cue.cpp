// SPDX-License-Identifier: MIT

#include "cues/afterimage_cue.h"

#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kAfterimageSeconds = 0.4F;
// Luma alone differs about half as much as colour does.
constexpr float kLumaToColour = 2;

/// The afterimage in the present window. What is new to the window starts from the last frame.
Field inWindow(const Field &afterimage, const Observation &now)
{
    const Field &last = now.lastPicture[0];
    if (afterimage.empty())
        return last;
    const Field kept = reframe(afterimage, now.lastView, now.view, 0);
    return above(1.0F, kept) * last + kept;
}

} // namespace

void AfterimageCue::weigh(const Observation &now, Evidence &evidence)
{
    withCamera_ = Warp(now.motion.camera)(inWindow(withCamera_, now));
    withSubject_ = enlarge(inWindow(withSubject_, now), now.view.size, now.motion.shift, 1);

    // Resampling blurs an afterimage, so it is compared with a blurred picture.
    const Field blurred = smooth(now.picture[0]);
    const auto misfit = [&](const Field &afterimage) {
        return unlikeness(smooth(absDifference(afterimage, blurred)) * kLumaToColour);
    };
    const Field advantage = misfit(withCamera_) - misfit(withSubject_);
    evidence.add("afterimage.withCamera", min(advantage, 0.0F));
    evidence.add("afterimage.withSubject", max(advantage, 0.0F));

    const float rate = learningRate(now.seconds, kAfterimageSeconds);
    for (Field *afterimage : {&withCamera_, &withSubject_})
        addScaled(*afterimage, now.picture[0] - *afterimage, rate);
}

} // namespace mrf
