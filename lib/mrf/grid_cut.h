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

/// Cuts a lattice exactly, handing the solver only the pixels whose label is in doubt.
class GridCut {
public:
    /// Energies are rounded to this many parts of a unit, so that ties are exact.
    static constexpr float kResolution = 64;
    /// Terms are limited to this, so that their sums cannot overflow.
    static constexpr float kLargestTerm = 1e6;

    /// Returns 1 for subject and 0 for background, and updates the flows, as MaxFlow::solve does.
    PlaneF solve(GridGraph &grid);

private:
    Graph reducedGraph_;
    std::vector<int32_t> pixels_; // where each of its nodes lies
    MaxFlow solver_;
};

} // namespace mrf
