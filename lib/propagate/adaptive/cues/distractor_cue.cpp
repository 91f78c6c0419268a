// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/distractor_cue.h"

#include "image/arithmetic.h"
#include "image/fg_bg_histogram.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A stranger is learned quickly, and remembered for the time it takes to pass behind the subject.
constexpr float kMeetSeconds = 0.3F;
constexpr float kForgetSeconds = 20;
// The subject must wear a colour for longer than a stranger is mistaken for it.
constexpr float kWearSeconds = 1.5F;
// The subject's claim to a colour that both wear, against the stranger's.
constexpr float kSubjectClaim = 5;
// A density of colour that is next to none.
constexpr float kUnseen = 1e-4F;
// A stranger's shirt also tells on the face and hands, this many pixels away.
constexpr float kBlobRadius = 4;
// A fringe or a limb that was missed is no stranger: one lies clear of the outline, and is solid.
constexpr float kClearance = 2;
constexpr float kSolid = 0.9F;
constexpr float kSomeConfidence = 0.25F;

/// Counts rise over `riseSeconds`, and fall far more slowly.
void remember(const PlaneF &seen, float seconds, float riseSeconds, PlaneF &histogram)
{
    histogram = fadeTo(histogram, max(seen, histogram), learningRate(seconds, riseSeconds));
    histogram = fadeTo(histogram, seen, learningRate(seconds, kForgetSeconds));
}

} // namespace

void DistractorCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    subject_ = densityOf(features.colours, targets.subject);
    distractors_ = PlaneF({kBins, 1}, 0);
}

void DistractorCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    if (frame.plate.empty()) {
        distractorScore_ = PlaneF(frame.view.size, 0);
        return;
    }

    const PlaneF &foreground = frame.plate.foreground;
    distractorScore_ =
        lookUp(distractors_ / (distractors_ + subject_ * kSubjectClaim + kUnseen), frame.colours) *
        foreground;
    unary.add("distractor.colour", distractorScore_);
    unary.add("distractor.near", exponentialBlur(distractorScore_, kBlobRadius));
    unary.add("distractor.newColour", lookUp(expNeg(subject_, kUnseen), frame.colours), foreground);
}

void DistractorCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    remember(densityOf(frame.colours, targets.subject), targets.seconds, kWearSeconds, subject_);
    if (frame.plate.empty())
        return;
    const PlaneF blobs =
        greater(blur3x3(greater(frame.plate.foreground, kSomeConfidence)), kSolid) *
        (1.0F - targets.labels) * greater(-kClearance, frame.signedDistance);
    remember(densityOf(frame.colours, blobs) * (sum(blobs) / (sum(targets.labels) + 1)),
             targets.seconds, kMeetSeconds, distractors_);
}

} // namespace mrf
