// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// Before a fixed camera, what matches the plate is background. What does not is somebody: the
/// subject, unless it has been something else for a while.
class RoomCue : public Cue {
public:
    void seed(const Sight & /*sight*/, const Verdict & /*verdict*/) override { interrupt(); }
    void interrupt() override { stranger_ = {}; }
    void weigh(const Observation &now, Evidence &evidence) override;
    void refine(const Sight &detail, Evidence &evidence) override;
    void learn(const Observation &now, const Verdict &verdict) override;

private:
    Field stranger_; // 0 to 1, along each pixel's path
};

} // namespace mrf
