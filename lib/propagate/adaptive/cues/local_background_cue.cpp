// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/local_background_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

constexpr auto kRadii = {2, 5, 10, 16};
// A pixel whose warped mask is above this is not used as a background sample.
constexpr float kMaxSampleMask = 0.2F;

} // namespace

void LocalBackgroundCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    PlaneF distance = nearestColour(frame.picture, frame.warpedPicture,
                                    greater(frame.warpedMask, kMaxSampleMask), kRadii);
    inputs.set("localBackground.distance", blur3x3(logColourDistance(std::move(distance))));
}

} // namespace mrf
