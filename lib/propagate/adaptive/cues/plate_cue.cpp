// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/plate_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "propagate/adaptive/cues/nearest_colour.h"

namespace mrf {
namespace {

// The mismatch that favours neither label, and the smallest that can be distinguished from zero.
constexpr float kNeutralMismatch = 1.7F;
constexpr float kMinMismatch = 0.2F;
constexpr float kMismatchKnee = 0.7F;
constexpr float kAroundRadius = 2;
// The softsign scale of the signed distance, in pixels.
constexpr float kDistanceKnee = 2;
// The range of gain that a shadow or a reflection may cause.
constexpr float kMinGain = 0.5F;
constexpr float kMaxGain = 1.1F;

/// From -1, where the frame equals the plate, to 1.
PlaneF difference(const BackgroundModel::View &plate)
{
    return softsign(logRatio(plate.mismatch + kMinMismatch, kNeutralMismatch), kMismatchKnee);
}

/// The plate under the shadow that best explains the frame.
Image3F shaded(const Image3F &plate, const Image3F &picture)
{
    const PlaneF gain =
        max(min(blur3x3(picture[0]) / (blur3x3(plate[0]) + 1.0F), kMaxGain), kMinGain);
    const auto chroma = [&](const PlaneF &channel) { return (channel - kGrey) * gain + kGrey; };
    return {plate[0] * gain, chroma(plate[1]), chroma(plate[2])};
}

} // namespace

void PlateCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    if (frame.plate.empty())
        return;
    const PlaneF &confidence = frame.plate.weight;
    const PlaneF differs = difference(frame.plate);
    const PlaneF unexplained =
        colourDistance(frame.picture, shaded(frame.plate.colours, frame.picture));
    unary.add("plate.known", confidence);
    unary.add("plate.differs", differs, confidence);
    unary.add("plate.around", exponentialBlur(differs, kAroundRadius), confidence);
    unary.add("plate.noShadow", logColourDistance(blur3x3(unexplained)), confidence);
    // Where the plate is known, the previous frame's shape has less weight.
    unary.add("plate.overShape", softsign(frame.signedDistance, kDistanceKnee), confidence);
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
