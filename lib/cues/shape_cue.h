// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// The subject is near where it was, and has much the same outline.
class ShapeCue : public Cue {
public:
    void seed(const Sight &sight, const Verdict &verdict) override;
    void weigh(const Observation &now, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    float recentArea_ = 1;
};

} // namespace mrf
