// SPDX-License-Identifier: MIT

#include "cues/neighbour_cue.h"

#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr auto kRadii = {2, 5, 10, 16};
// A pixel that is expected to hold more of the subject than this is no sample of the background.
constexpr float kTainted = 0.2F;

} // namespace

void NeighbourCue::weigh(const Observation &now, Evidence &evidence)
{
    Field distance =
        nearestColour(now.picture, now.carriedPicture, above(now.expected, kTainted), kRadii);
    evidence.add("neighbour.unlike", smooth(unlikeness(std::move(distance))));
}

} // namespace mrf
