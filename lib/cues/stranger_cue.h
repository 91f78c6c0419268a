// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// What differs from the plate need not be the subject. This remembers the colours of whoever
/// else has walked through the room, and holds them against a pixel.
class StrangerCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

    /// Per pixel of the frame last weighed, how much it looks like a stranger's, from 0 to 1.
    const Field &strangeness() const { return strangeness_; }

private:
    Field strangeness_;
    // Histograms of the most that was lately seen of each colour, in shares of the subject's area.
    Field subject_;
    Field strangers_;
};

} // namespace mrf
