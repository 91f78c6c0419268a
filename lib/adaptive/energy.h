// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "adaptive/trail.h"
#include "cues/cue.h"

namespace mrf {

/// Makes a frame's energy from the last frame's and from the cues.
struct EnergyModel {
    std::span<Cue *const> cues;
    const Weighing &weighing;

    /// The log odds of subject against background, in the coarse window.
    Field coarseOdds(const Observation &now, const Trail &trail) const;

    /// The graph to cut in the fine window, with the last one's flows carried into it.
    GridGraph fineGraph(const Observation &now, const Sight &detail, const Field &odds,
                        const Trail &trail) const;
};

} // namespace mrf
