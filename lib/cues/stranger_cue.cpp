// SPDX-License-Identifier: MIT

#include "cues/stranger_cue.h"

#include "cues/class_model.h"
#include "image/arithmetic.h"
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
constexpr float kFigureRadius = 4;
// A fringe or a limb that was missed is no stranger: one lies clear of the outline, and is solid.
constexpr float kClearance = 2;
constexpr float kSolid = 0.9F;
constexpr float kSomeTrust = 0.25F;

/// Counts rise over `riseSeconds`, and fall far more slowly.
void remember(const Field &seen, float seconds, float riseSeconds, Field &histogram)
{
    histogram = fadeTo(histogram, max(seen, histogram), learningRate(seconds, riseSeconds));
    histogram = fadeTo(histogram, seen, learningRate(seconds, kForgetSeconds));
}

} // namespace

void StrangerCue::seed(const Sight &sight, const Verdict &verdict)
{
    subject_ = densityOf(sight.colours, verdict.subject);
    strangers_ = Field({kBins, 1}, 0);
}

void StrangerCue::weigh(const Observation &now, Evidence &evidence)
{
    if (now.room.empty()) {
        strangeness_ = Field(now.view.size, 0);
        return;
    }

    const Field &occupied = now.room.occupied;
    strangeness_ =
        lookUp(strangers_ / (strangers_ + subject_ * kSubjectClaim + kUnseen), now.colours) *
        occupied;
    evidence.add("stranger.colour", strangeness_);
    evidence.add("stranger.near", spread(strangeness_, kFigureRadius));
    evidence.add("stranger.newColour", lookUp(decay(subject_, kUnseen), now.colours), occupied);
}

void StrangerCue::learn(const Observation &now, const Verdict &verdict)
{
    remember(densityOf(now.colours, verdict.subject), verdict.seconds, kWearSeconds, subject_);
    if (now.room.empty())
        return;
    const Field figures = above(smooth(above(now.room.occupied, kSomeTrust)), kSolid) *
                          (1.0F - verdict.labels) * above(-kClearance, now.depth);
    remember(densityOf(now.colours, figures) * (sum(figures) / (sum(verdict.labels) + 1)),
             verdict.seconds, kMeetSeconds, strangers_);
}

} // namespace mrf
