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
constexpr float kDetailRadius = 2;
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

void PlateCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    if (frame.plate.empty())
        return;
    const PlaneF &confidence = frame.plate.weight;
    const PlaneF unexplained =
        colourDistance(frame.picture, shaded(frame.plate.colours, frame.picture));
    inputs.set("plate.known", confidence);
    inputs.set("plate.differs", difference(frame.plate) * confidence * 2.0F);
    inputs.set("plate.noShadow", logColourDistance(blur3x3(unexplained)) * confidence);
}

PlaneF PlateCue::detail(const BackgroundModel::View &plate)
{
    const PlaneF differs = difference(plate);
    return (differs - exponentialBlur(differs, kDetailRadius)) * plate.weight;
}

} // namespace mrf
