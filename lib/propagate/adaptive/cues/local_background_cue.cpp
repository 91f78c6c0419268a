// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/local_background_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

constexpr auto kRadii = {2, 5, 10, 16};
// A pixel that is expected to hold more of the subject than this is no sample of the background.
constexpr float kTainted = 0.2F;

} // namespace

void LocalBackgroundCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    PlaneF distance = nearestColour(frame.picture, frame.warpedPicture,
                                    greater(frame.warpedMask, kTainted), kRadii);
    unary.add("localBackground.distance", blur3x3(logColourDistance(std::move(distance))));
}

} // namespace mrf
