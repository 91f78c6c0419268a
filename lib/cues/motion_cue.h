// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// A pixel belongs to the side that it moves with.
class MotionCue : public Cue {
public:
    void weigh(const Observation &now, Evidence &evidence) override;
};

} // namespace mrf
