// SPDX-License-Identifier: MIT

#pragma once

#include "cues/colour_cue.h"

namespace mrf {

/// What differs from the plate need not be the subject. This remembers the colours of whoever
/// else has walked through the room, and holds them against a pixel.
class StrangerCue : public Cue {
public:
    explicit StrangerCue(const ColourCue &subject) : subject_(subject) {}

    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    const ColourCue &subject_;
    Field strangers_; // a histogram, in shares of the subject's area
};

} // namespace mrf
