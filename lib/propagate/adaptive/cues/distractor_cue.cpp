// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/distractor_cue.h"

#include "image/arithmetic.h"
#include "image/fg_bg_histogram.h"

namespace mrf {
namespace {

// A distractor is learned quickly, and kept for the time it takes to pass behind the subject.
constexpr float kRiseSeconds = 0.3F;
constexpr float kForgetSeconds = 20;
// The subject's colours are learned slowly, so that a briefly mislabelled distractor adds little.
constexpr float kSlowRiseSeconds = 1.5F;
// The subject's weight, relative to a distractor's, for a colour that both have.
constexpr float kSubjectWeight = 5;
// A colour density that is negligible.
constexpr float kMinDensity = 1e-4F;

/// Counts rise over `riseSeconds`, and fall far more slowly.
void holdPeak(const PlaneF &seen, float seconds, float riseSeconds, PlaneF &histogram)
{
    histogram = fadeTo(histogram, max(seen, histogram), learningRate(seconds, riseSeconds));
    histogram = fadeTo(histogram, seen, learningRate(seconds, kForgetSeconds));
}

} // namespace

void DistractorCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    interrupt();
    subject_ = densityOf(features.colours, targets.subject);
    distractors_ = PlaneF({kBins, 1}, 0);
}

void DistractorCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    const PlaneF share = distractors_ / (distractors_ + subject_ * kSubjectWeight + kMinDensity);
    inputs.set("distractor.track", frame.carry(probability_, 0) * 2.0F);
    inputs.set("distractor.colour", lookUp(share * 2.0F, frame.colours));
    inputs.set("distractor.newColour", lookUp(expNeg(subject_, kMinDensity), frame.colours));
}

void DistractorCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    holdPeak(densityOf(frame.colours, targets.subject), targets.seconds, kSlowRiseSeconds,
             subject_);
    const PlaneF others = greater(probability_, 0.5F) * (1.0F - targets.labels);
    holdPeak(densityOf(frame.colours, others) * (sum(others) / (sum(targets.labels) + 1)),
             targets.seconds, kRiseSeconds, distractors_);
}

} // namespace mrf
