// SPDX-License-Identifier: MIT

#pragma once

#include "classic/superpixels.h"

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
    Field unary;
    std::vector<RegionEdge> edges;
};

} // namespace mrf
