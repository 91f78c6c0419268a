// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/colour_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kColourSeconds = 1.0F;
// The seed's weight in the colour model for re-identification.
constexpr float kSeedFraction = 0.5F;
// The coarse ROI already accounts for structure broader than this many pixels of the fine one.
constexpr float kDetailRadius = 2;

} // namespace

void ColourCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    seeded_ = FgBgHistogram::of(features.colours, targets.subject, targets.background);
    learned_ = seeded_;
}

void ColourCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    const PlaneF learned = learned_.logits(frame.colours);
    const PlaneF seeded = FgBgHistogram{seeded_.subject, learned_.background}.logits(frame.colours);
    unary.add("colour.seeded", seeded);
    unary.add("colour.learned", learned);
    unary.add("colour.unmatched", learned, 1.0F - frame.flowConfidence);
    // What differs from the plate is not background, even if it has the background's colours.
    if (!frame.plate.empty())
        unary.add("colour.plateForeground", learned + seeded, frame.plate.foreground);
}

void ColourCue::refine(const RoiFeatures &detail, UnaryAccumulator &unary)
{
    const PlaneF logits = memory().logits(detail.colours);
    unary.add("colour.detail", logits - exponentialBlur(logits, kDetailRadius));
}

void ColourCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    learned_.blend(FgBgHistogram::of(frame.colours, targets.subject, targets.background),
                   learningRate(targets.seconds, kColourSeconds));
}

FgBgHistogram ColourCue::memory() const
{
    FgBgHistogram both = learned_;
    both.blend(seeded_, kSeedFraction);
    return both;
}

} // namespace mrf
