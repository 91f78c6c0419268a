// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

// Matches the plate's edges in a frame. Only gradient direction is compared, so that a change of
// lighting does not look like motion.

namespace mrf {

struct PlateEdge {
    int x;
    int y;
    Point gradient;
};

/// For each shift in `shifts`, the fraction of the shifted edges that `luma` contains. No shift may
/// take an edge to within a pixel of the border.
PlaneF matchingEdges(const PlaneU8 &luma, std::span<const PlateEdge> edges, const Box &shifts);

} // namespace mrf
