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

void ColourCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    const PlaneF learned = learned_.logits(frame.colours);
    const PlaneF seeded = FgBgHistogram{seeded_.subject, learned_.background}.logits(frame.colours);
    inputs.set("colour.seeded", seeded * kPerLogit);
    inputs.set("colour.learned", learned * kPerLogit);
    // What has joined the subject is no longer in the learned background.
    inputs.set("colour.first", seeded_.logits(frame.colours) * kPerLogit);
}

PlaneF ColourCue::detailLogits(const Bins &colours) const
{
    const PlaneF logits = memory().logits(colours);
    return logits - exponentialBlur(logits, kDetailRadius);
}

void ColourCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    learned_.blend(FgBgHistogram::of(frame.colours, targets.subject, targets.background),
                   learningRate(targets.seconds, kColourSeconds));
}

float ColourCue::similarityOf(const Bins &colours, const PlaneF &pixels) const
{
    return similarity(densityOf(colours, pixels), memory().subject);
}

FgBgHistogram ColourCue::memory() const
{
    FgBgHistogram both = learned_;
    both.blend(seeded_, kSeedFraction);
    return both;
}

} // namespace mrf
