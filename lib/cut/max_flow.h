// SPDX-License-Identifier: MIT

#pragma once

#include "cut/graph.h"

namespace mrf {

/// Finishes a maximum flow from a given start, by growing search trees from the nodes with excess.
class MaxFlow {
public:
    /// Starts from the graph's flows, clamped to its capacities, and leaves the final ones there.
    /// The labels minimise the energy and, among all that do, have the fewest subject nodes; so
    /// they do not depend on the start. They are valid until the next call.
    const Labels &solve(Graph &graph);

private:
    // Edge e has the arcs 2e (forwards) and 2e + 1 (backwards).
    struct Arc {
        int32_t head;
        int32_t next; // out of the same node
        int32_t residual;
    };

    struct Node {
        int32_t terminal; // excess if positive, deficit if negative
        int32_t firstArc;
        int32_t parentArc;  // towards the root of its tree, or a marker
        int32_t verifiedAt; // the last augmentation after which it was known to have a root
        int32_t depth;
        bool queued;
    };

    void load(const Graph &graph);
    void pushToNeighbours();
    void enqueue(int32_t node);
    void grow(int32_t node);
    void augment(int32_t bridge);
    void orphan(int32_t node);
    void adopt(int32_t node);
    int32_t depthIfRooted(int32_t node);

    std::vector<Arc> arcs_;
    std::vector<Node> nodes_;
    std::vector<int32_t> frontier_;
    std::vector<int32_t> orphans_;
    int32_t augmentations_ = 0;
    Labels labels_;
};

} // namespace mrf
