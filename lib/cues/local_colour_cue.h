// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// Colour histograms on a grid that moves and scales with the subject.
class LocalColourCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    Field subject_; // a row per cell
    Field background_;
    Bins bins_; // of the present frame
};

} // namespace mrf
