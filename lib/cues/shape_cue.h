// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// The subject is near where it was, and has much the same outline.
class ShapeCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void interrupt() override { habit_ = {}; }
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    Field habit_; // the running mean of each pixel's label along its path, from -1 to 1
    float recentArea_ = 1;
};

} // namespace mrf
