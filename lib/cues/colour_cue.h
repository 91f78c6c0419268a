// SPDX-License-Identifier: MIT

#pragma once

#include "cues/class_model.h"
#include "cues/cue.h"

namespace mrf {

/// The colours of subject and background as a whole: those of the seed, and those seen since.
class ColourCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void refine(const Sight &detail, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

    /// What the subject is recognised by.
    ClassModel memory() const;

private:
    ClassModel seeded_; // never learns, so that errors cannot pile up
    ClassModel learned_;
};

} // namespace mrf
