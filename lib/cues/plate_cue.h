// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// Before a fixed camera, what matches the plate is background.
class PlateCue : public Cue {
public:
    void weigh(const Observation &now, Evidence &evidence) override;
    void refine(const Sight &detail, Evidence &evidence) override;
};

} // namespace mrf
