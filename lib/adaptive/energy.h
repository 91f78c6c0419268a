// SPDX-License-Identifier: MIT

#pragma once

#include "adaptive/carry.h"
#include "cues/cue.h"
#include "cut/grid_cut.h"

namespace mrf {

/// Adds the last frame's unary energy, carried by the permeability filter.
void carryEnergy(const Observation &now, const PermeabilityFilter &filter, const Field &unary,
                 Evidence &evidence);

/// Lets pixels that look and move alike share their evidence.
void shareEvidence(const Observation &now, const PermeabilityFilter &filter, const Field &logOdds,
                   Evidence &shared);

/// The graph to cut, with the last one's flows carried into it.
GridGraph refineGraph(const Observation &now, const Sight &detail, const Field &odds,
                      const Trail &trail, Evidence &fine);

} // namespace mrf
