// SPDX-License-Identifier: MIT

#include "cues/plate_cue.h"

#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The mismatch that says nothing either way, and the least that is told from none.
constexpr float kEvenMismatch = 1.7F;
constexpr float kLeastMismatch = 0.2F;
constexpr float kMismatchKnee = 0.7F;
constexpr float kAroundRadius = 2;
// The depth into the subject, in pixels, at which it is half sure.
constexpr float kDepthKnee = 2;
// How much a shadow or a reflection may scale the light.
constexpr float kDarkest = 0.5F;
constexpr float kBrightest = 1.1F;

/// From -1, the same as the plate, to 1.
Field difference(const Plate::View &room)
{
    return squash(logRatio(room.mismatch + kLeastMismatch, kEvenMismatch), kMismatchKnee);
}

/// The plate as it would look under the shadow that best explains the picture.
Picture shaded(const Picture &plate, const Picture &picture)
{
    const Field gain =
        max(min(smooth(picture[0]) / (smooth(plate[0]) + 1.0F), kBrightest), kDarkest);
    const auto chroma = [&](const Field &channel) { return (channel - kGrey) * gain + kGrey; };
    return {plate[0] * gain, chroma(plate[1]), chroma(plate[2])};
}

} // namespace

void PlateCue::weigh(const Observation &now, Evidence &evidence)
{
    if (now.room.empty())
        return;
    const Field &trust = now.room.trust;
    const Field differs = difference(now.room);
    const Field unexplained = colourDistance(now.picture, shaded(now.room.colours, now.picture));
    evidence.add("plate.known", trust);
    evidence.add("plate.differs", differs, trust);
    evidence.add("plate.around", spread(differs, kAroundRadius), trust);
    evidence.add("plate.noShadow", unlikeness(smooth(unexplained)), trust);
    // Where the plate is known, the last frame matters less.
    evidence.add("plate.overShape", squash(now.depth, kDepthKnee), trust);
}

void PlateCue::refine(const Sight &detail, Evidence &evidence)
{
    if (detail.room.empty())
        return;
    const Field differs = difference(detail.room);
    evidence.add("plate.detailKnown", detail.room.trust);
    evidence.add("plate.detail", differs, detail.room.trust);
}

} // namespace mrf
