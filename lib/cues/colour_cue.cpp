// SPDX-License-Identifier: MIT

#include "cues/colour_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kColourSeconds = 1.0F;

} // namespace

void ColourCue::seed(const Sight &sight, const Verdict &verdict)
{
    const ClassModel shown(sight.colours, verdict.subject, verdict.background);
    seeded_ = shown;
    learned_.blend(shown, 0.5F);
}

void ColourCue::weigh(const Observation &now, Evidence &evidence)
{
    const Field seeded = seeded_.logOdds(now.colours);
    const Field learned = learned_.logOdds(now.colours);
    evidence.add("colour.seeded", seeded);
    evidence.add("colour.learned", learned);
    evidence.add(
        "colour.cross",
        lookUp(logRatio(seeded_.subject() + 1e-4F, learned_.background() + 1e-4F), now.colours));
    evidence.add("colour.here", now.sides.whereItSeparates(squash(learned, 2.0F)));
    evidence.add("colour.unsure", learned * (1.0F - now.trust));
    if (!now.room.trust.empty())
        evidence.add("colour.room",
                     (learned + seeded) * now.room.trust * above(now.room.mismatch, 1.5F));
}

void ColourCue::refine(const Sight &detail, Evidence &evidence)
{
    const Field odds = memory().logOdds(detail.colours);
    evidence.add("fine.colour", odds - spread(odds, 2));
}

void ColourCue::learn(const Observation &now, const Verdict &verdict)
{
    learned_.blend({now.colours, verdict.subject, verdict.background},
                   learningRate(verdict.seconds, kColourSeconds));
}

ClassModel ColourCue::memory() const
{
    ClassModel both = learned_;
    both.blend(seeded_, 0.5F);
    return both;
}

} // namespace mrf
