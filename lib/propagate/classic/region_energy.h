// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/graph.h"
#include "propagate/classic/superpixels.h"

namespace mrf {

/// An Edge before rounding, with from < to.
struct RegionEdge {
    int from;
    int to;
    float capacity;
    float flow;
};

/// A Graph on superpixels, before rounding.
struct RegionEnergy {
    /// Energies are rounded to this many steps per unit, so that ties are exact.
    static constexpr float kResolution = 1024;

    PlaneF unary;
    std::vector<RegionEdge> edges;
};

Graph rounded(const RegionEnergy &energy);

/// Copies the flows back from the energy's rounded graph.
void takeFlows(const Graph &graph, RegionEnergy &energy);

} // namespace mrf
