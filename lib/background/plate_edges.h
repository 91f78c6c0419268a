// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

// Where the plate's edges show in a scene. Only their direction is compared, so that a change of
// light does not look like a move.

namespace mrf {

struct PlateEdge {
    int x;
    int y;
    Point gradient;
};

/// The share of the edges that `luma` shows, once moved by each point of `moves`. No move
/// may take an edge to within a pixel of the border.
PlaneF matchingEdges(const PlaneU8 &luma, std::span<const PlateEdge> edges, const Box &moves);

} // namespace mrf
