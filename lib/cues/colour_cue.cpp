// SPDX-License-Identifier: MIT

#include "cues/colour_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kColourSeconds = 1.0F;
// The seed's share in what the subject is recognised by.
constexpr float kSeedShare = 0.5F;
// The coarse window has weighed what is broader than this radius of the fine one.
constexpr float kDetailRadius = 2;

} // namespace

void ColourCue::seed(const Sight &sight, const Verdict &verdict)
{
    seeded_ = ClassModel::of(sight.colours, verdict.subject, verdict.background);
    learned_ = seeded_;
}

void ColourCue::weigh(const Observation &now, Evidence &evidence)
{
    const Field learned = learned_.logOdds(now.colours);
    const Field seeded = ClassModel{seeded_.subject, learned_.background}.logOdds(now.colours);
    evidence.add("colour.seeded", seeded);
    evidence.add("colour.learned", learned);
    evidence.add("colour.unmatched", learned, 1.0F - now.trust);
    // What differs from the plate is not the room, whatever the room's colours are.
    if (!now.room.empty())
        evidence.add("colour.beforePlate", learned + seeded, now.room.occupied);
}

void ColourCue::refine(const Sight &detail, Evidence &evidence)
{
    const Field odds = memory().logOdds(detail.colours);
    evidence.add("colour.detail", odds - spread(odds, kDetailRadius));
}

void ColourCue::learn(const Observation &now, const Verdict &verdict)
{
    learned_.blend(ClassModel::of(now.colours, verdict.subject, verdict.background),
                   learningRate(verdict.seconds, kColourSeconds));
}

ClassModel ColourCue::memory() const
{
    ClassModel both = learned_;
    both.blend(seeded_, kSeedShare);
    return both;
}

} // namespace mrf
