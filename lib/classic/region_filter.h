// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "classic/region_energy.h"
#include "energy/permeability.h"

namespace mrf {

/// Equations 1 and 2 of the paper: carries values from one frame's regions to the next frame's,
/// in time linear in their number. A path runs along a row and a column of the earlier lattice,
/// in either order, and then takes one step in time.
class RegionFilter {
public:
    /// The last step of a path: from an earlier region, with a permeability.
    struct TimeLink {
        int source;
        float weight;
    };

    /// A path's weight falls by 1/e for every `kernel` of colour distance along it. Both frames
    /// have the same lattice.
    RegionFilter(const Superpixels &earlier, const Superpixels &later, float kernel);

    /// For each later region, the mean of the earlier values over all paths to it. A path counts
    /// by its weight and by the area of the region that it starts from.
    Field carryNodes(const Field &values) const;

    /// The same for capacities and flows, onto `borders`, which are in the order of `first`. An
    /// edge's path is a path for each of its ends, the two being parallel on the lattice.
    std::vector<RegionEdge> carryEdges(const std::vector<RegionEdge> &edges,
                                       const std::vector<Contact> &borders) const;

    /// Edges between regions more than this many cells apart are rare slivers, and start no paths.
    static constexpr int kLongestEdge = 2;

    const Links &spaceLinks() const { return spaceLinks_; }
    /// The links into one later region.
    std::span<const TimeLink> timeLinks(int region) const;

private:
    Field area_;
    Links spaceLinks_;
    std::vector<TimeLink> timeLinks_;
    std::vector<size_t> firstTimeLink_; // per later region, and one past the last
};

} // namespace mrf
