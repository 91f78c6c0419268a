// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// A pixel belongs to the side that it moves with.
class MotionCue : public Cue {
public:
    void interrupt() override { history_ = {}; }
    void weigh(const Observation &now, Evidence &evidence) override;

private:
    Field history_; // the running mean of the evidence along each pixel's path
};

} // namespace mrf
