// SPDX-License-Identifier: MIT

#include "cues/neighbour_cue.h"

#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kColourNoise = 3;
// Beyond this, one colour is as unlike as another.
constexpr float kUtterlyUnlike = 80;

} // namespace

Field unlikeness(Field distance)
{
    return logRatio(min(std::move(distance), kUtterlyUnlike) + kColourNoise, 2 * kColourNoise);
}

void NeighbourCue::weigh(const Observation &now, Evidence &evidence)
{
    const auto nearest = [&](const Field &side, std::initializer_list<int> radii) {
        return unlikeness(nearestColour(now.picture, now.carriedPicture, 1.0F - side, radii));
    };
    evidence.add("neighbour.subject", nearest(now.sides.inside(), {2, 5}));
    evidence.add("neighbour.background", smooth(nearest(now.sides.outside(), {2, 5, 10, 16})));
}

} // namespace mrf
