// SPDX-License-Identifier: MIT

#include "cues/stranger_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A stranger is learned quickly, and remembered for the time it takes to pass behind the subject.
constexpr float kMeetSeconds = 0.3F;
constexpr float kForgetSeconds = 10;
// The subject's claim to a colour that both wear, against the stranger's.
constexpr float kSubjectClaim = 1.0F;
// A density of colour that is next to none.
constexpr float kUnseen = 1e-4F;
// A stranger's shirt also tells on the face and hands, this many pixels away.
constexpr float kFigureRadius = 4;
// A fringe or a limb that was missed is no stranger: one lies clear of the outline, and is solid.
constexpr float kClearance = 2;
constexpr float kSolid = 0.9F;

} // namespace

void StrangerCue::seed(const Sight & /*sight*/, const Verdict & /*verdict*/)
{
    strangers_ = Field({kBins, 1}, 0);
}

void StrangerCue::weigh(const Observation &now, Evidence &evidence)
{
    if (now.room.empty())
        return;
    const Field subject = subject_.memory().subject;
    const Field occupied = now.room.occupied();
    const Field strange =
        lookUp(strangers_ / (strangers_ + subject * kSubjectClaim + kUnseen), now.colours) *
        occupied;
    evidence.add("stranger.colour", strange);
    evidence.add("stranger.near", spread(strange, kFigureRadius));
    evidence.add("stranger.newColour", lookUp(decay(subject, kUnseen), now.colours) * occupied);
}

void StrangerCue::learn(const Observation &now, const Verdict &verdict)
{
    if (now.room.empty())
        return;
    const Field figures = above(smooth(now.room.occupied()), kSolid) * (1.0F - verdict.labels) *
                          above(-kClearance, now.depth);
    const Field seen = blurBins(countBins(now.colours, figures, 1)) / (sum(verdict.labels) + 1);
    strangers_ =
        fadeTo(strangers_, max(seen, strangers_), learningRate(verdict.seconds, kMeetSeconds));
    strangers_ = fadeTo(strangers_, seen, learningRate(verdict.seconds, kForgetSeconds));
}

} // namespace mrf
