// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// Colour histograms on a grid that moves and scales with the subject's silhouette.
class LocalColourCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    void count(const Verdict &verdict, float share);

    // These have a row per cell.
    Field subject_;
    Field background_;
    Field odds_;

    Bins bins_;       // of the present frame
    float worth_ = 1; // of one count in those two tables
    int frames_ = 0;
};

} // namespace mrf
