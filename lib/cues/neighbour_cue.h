// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// A pixel belongs to the side that had its colour close by in the last frame. This finds thin and
/// fast limbs, which the flow misses.
class NeighbourCue : public Cue {
public:
    void weigh(const Observation &now, Evidence &evidence) override;
};

/// The log of a colour distance, scaled so that a match within noise gives about zero.
Field unlikeness(Field distance);

} // namespace mrf
