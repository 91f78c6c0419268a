// SPDX-License-Identifier: MIT

#pragma once

#include "cues/class_model.h"
#include "cues/cue.h"

namespace mrf {

/// How rough subject and background are, across and down, for each brightness.
class TextureCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    ClassModel model_;
    Bins bins_; // of the present frame
};

} // namespace mrf
