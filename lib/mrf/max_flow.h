// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "mrf/graph.h"

namespace mrf {

/// A search-tree max-flow solver of the Boykov-Kolmogorov family, whose trees grow only from nodes
/// with excess. It is warm-started from given flows, as in dynamic graph cuts (Kohli and Torr).
class MaxFlow {
public:
    /// Starts from the graph's flows, clamped to its capacities, and leaves the final ones there.
    /// The labels minimise the energy and, among all that do, have the fewest foreground nodes; so
    /// they do not depend on the initial flows. They are valid until the next call.
    const Labels &solve(Graph &graph);

private:
    struct Node {
        int32_t terminal; // excess if positive, deficit if negative
        int32_t firstArc;
        int32_t parentArc; // towards the root of its tree, or a marker
        int32_t queued;
    };

    /// Set only for the nodes in a tree.
    struct TreeInfo {
        int32_t verifiedAt; // the last augmentation after which it was known to have a root
        int32_t depth;
    };

    // Edge e has the arcs 2e (forwards) and 2e + 1 (backwards). Most are never looked at, so they
    // are read from the graph's own edges and not copied.
    int32_t head(int32_t arc) const;
    int32_t residual(int32_t arc) const;
    void push(int32_t arc, int32_t amount);

    void load(Graph &graph);
    void resumeFlows(std::span<Edge *const> edges);
    void initRoots();
    bool pushToNeighbours(int32_t node);
    void enqueue(int32_t node);
    void grow(int32_t node);
    void augment(int32_t bridge);
    void orphan(int32_t node);
    void adopt(int32_t node);
    int32_t depthIfRooted(int32_t node);

    Edge *edges_ = nullptr;        // of the graph being solved
    std::vector<int32_t> nextArc_; // out of the same node
    std::vector<Node> nodes_;
    std::vector<TreeInfo> treeInfo_;
    std::vector<Edge *> flowing_;
    std::vector<int32_t> active_;
    std::vector<int32_t> orphans_;
    int32_t augmentations_ = 0;
    Labels labels_;
};

} // namespace mrf
