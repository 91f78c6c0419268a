// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "mrf/permeability.h"
#include "propagate/classic/region_energy.h"

namespace mrf {

/// Equations 1 and 2 of the paper: carries values from one frame's regions to the next frame's,
/// in time linear in their number. A path runs along a row and a column of the earlier lattice,
/// in either order, and then takes one step in time.
class RegionFilter {
public:
    // A path's weight is exp(-cost), and each `kernel` of colour distance along it costs 1.

    /// What a step on the lattice adds to that.
    static constexpr float kStepCost = 1;
    /// The step in time adds the square of how far the centre moves, in units of this many cells.
    static constexpr float kMotionScale = 1.5F;
    /// It goes no more cells than this along either axis; few paths beyond would count.
    static constexpr int kMotionCells = 3;
    /// Nor is it taken if it costs this much more than the region's best: a thousandth the weight.
    static constexpr float kNegligibleCost = 7;
    /// Edges between regions more than this many cells apart are rare slivers, and start no paths.
    static constexpr int kLongestEdge = 2;

    /// Both frames have the same lattice.
    RegionFilter(const Superpixels &earlier, const Superpixels &later, float kernel);

    /// For each later region, the mean of the earlier values over all paths to it. A path counts
    /// by its weight and by the area of the region that it starts from.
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
    /// Those into one later region.
    std::span<const TimeLink> timeLinks(int region) const;

    PlaneF area_;
    EdgeWeights spaceLinks_;
    std::vector<TimeLink> timeLinks_;
    std::vector<size_t> firstTimeLink_; // per later region, and one past the last
};

} // namespace mrf
