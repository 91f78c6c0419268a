// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "mrf/permeability.h"
#include "propagate/classic/region_energy.h"

namespace mrf {

/// The permeability filter of the paper's equations 1 and 2, which propagates values from one
/// frame's regions to the next frame's in linear time. A path runs along a row and a column of the
/// earlier lattice, in either order, and then takes one step in time.
class RegionFilter {
public:
    // A path's weight is exp(-cost), and each `kernel` of colour distance along it costs 1.

    /// The cost of each step on the lattice.
    static constexpr float kStepCost = 1;
    /// The temporal step costs the centre's squared displacement, in units of this many cells.
    static constexpr float kMotionScale = 1.5F;
    /// The limit of a temporal step along either axis, in cells. Longer ones have little weight.
    static constexpr int kMotionCells = 3;
    /// A temporal step is dropped if it costs this much more than the best: 0.001 of the weight.
    static constexpr float kNegligibleCost = 7;
    /// Edges between regions more than this many cells apart are rare slivers, and start no paths.
    static constexpr int kLongestEdge = 2;

    /// Both frames have the same lattice.
    RegionFilter(const Superpixels &earlier, const Superpixels &later, float kernel);

    /// For each later region, the mean of the earlier values over all paths to it, weighted by each
    /// path's weight and by the area of its source region.
    PlaneF carryNodes(const PlaneF &values) const;

    /// The same for capacities and flows, onto `borders`, which are in the order of `first`. An
    /// edge's path is a path for each of its ends, the two being parallel on the lattice.
    std::vector<RegionEdge> carryEdges(const std::vector<RegionEdge> &edges,
                                       const std::vector<Adjacency> &borders) const;

private:
    struct TimeLink {
        int source;
        float weight;
    };

    void linkInTime(const Superpixels &earlier, const Superpixels &later, int x, int y,
                    float kernel);
    /// The links into one later region.
    std::span<const TimeLink> timeLinks(int region) const;

    PlaneF area_;
    EdgeWeights spaceLinks_;
    std::vector<TimeLink> timeLinks_;
    std::vector<size_t> firstTimeLink_; // per later region, and one past the last
};

} // namespace mrf
