// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/plate_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

// The mismatch that says nothing either way, and the least that is told from none.
constexpr float kEvenMismatch = 1.7F;
constexpr float kMinMismatch = 0.2F;
constexpr float kMismatchKnee = 0.7F;
constexpr float kAroundRadius = 2;
// The depth into the subject, in pixels, at which it is half sure.
constexpr float kDepthKnee = 2;
// How much a shadow or a reflection may scale the light.
constexpr float kDarkest = 0.5F;
constexpr float kBrightest = 1.1F;

/// From -1, the same as the plate, to 1.
PlaneF difference(const BackgroundModel::View &plate)
{
    return softsign(logRatio(plate.mismatch + kMinMismatch, kEvenMismatch), kMismatchKnee);
}

/// The plate as it would look under the shadow that best explains the picture.
Image3F shaded(const Image3F &plate, const Image3F &picture)
{
    const PlaneF gain =
        max(min(blur3x3(picture[0]) / (blur3x3(plate[0]) + 1.0F), kBrightest), kDarkest);
    const auto chroma = [&](const PlaneF &channel) { return (channel - kGrey) * gain + kGrey; };
    return {plate[0] * gain, chroma(plate[1]), chroma(plate[2])};
}

} // namespace

void PlateCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    if (frame.plate.empty())
        return;
    const PlaneF &flowConfidence = frame.plate.weight;
    const PlaneF differs = difference(frame.plate);
    const PlaneF unexplained =
        colourDistance(frame.picture, shaded(frame.plate.colours, frame.picture));
    unary.add("plate.known", flowConfidence);
    unary.add("plate.differs", differs, flowConfidence);
    unary.add("plate.around", exponentialBlur(differs, kAroundRadius), flowConfidence);
    unary.add("plate.noShadow", logColourDistance(blur3x3(unexplained)), flowConfidence);
    // Where the plate is known, the last frame matters less.
    unary.add("plate.overShape", softsign(frame.signedDistance, kDepthKnee), flowConfidence);
}

void PlateCue::refine(const RoiFeatures &detail, UnaryAccumulator &unary)
{
    if (detail.plate.empty())
        return;
    const PlaneF differs = difference(detail.plate);
    unary.add("plate.detailKnown", detail.plate.weight);
    unary.add("plate.detail", differs, detail.plate.weight);
}

} // namespace mrf
