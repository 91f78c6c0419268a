// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "mrf/max_flow.h"

namespace mrf {

/// The flows on the edges that lead right and down from one pixel.
struct PixelFlow {
    int x;
    int y;
    float right;
    float down;
};

/// A Graph on the four-connected pixel lattice. Edges are stored at their left or upper ends;
/// those that would leave the lattice are ignored.
struct GridGraph {
    PlaneF unary;
    PlaneF capacityRight;
    PlaneF capacityDown;
    std::vector<PixelFlow> flows; // few pixels have any; those off the lattice are ignored
};

/// An exact minimum cut on a lattice, with graph reduction by persistency (partial optimality):
/// labels that a local test proves optimal are fixed, and only the rest go to the solver.
class GridCut {
public:
    /// Energies are rounded to this many parts of a unit, so that ties are exact.
    static constexpr float kResolution = 64;
    /// Terms are limited to this, so that their sums cannot overflow.
    static constexpr float kLargestTerm = 1e6;

    /// Returns 1 for foreground and 0 for background, and updates the flows like MaxFlow::solve.
    PlaneF solve(GridGraph &grid);

private:
    Graph reducedGraph_;
    std::vector<int32_t> pixels_; // the pixel of each of its nodes
    MaxFlow solver_;
};

} // namespace mrf
