// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// A colour that the last frame's background had nowhere close by is likely the subject's. This
/// finds thin and fast limbs, which the flow misses.
class NeighbourCue : public Cue {
public:
    void weigh(const Observation &now, Evidence &evidence) override;
};

} // namespace mrf
