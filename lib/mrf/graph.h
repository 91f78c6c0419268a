// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <vector>

namespace mrf {

struct Edge {
    int32_t from;
    int32_t to;
    int32_t capacity; // the cost of different labels at its ends; not negative
    int32_t flow;     // signed, from -> to
};

/// A two-label energy and a flow on it: together, a residual graph.
///
///     residual(from -> to) = capacity - flow
///     terminal(node)       = unary - flow out of the node
///
/// Deriving the terminals like this changes the energy only by a constant, so any flow within
/// the capacities is a valid place to start, wherever it came from.
struct Graph {
    std::vector<int32_t> unary; // the cost of background minus the cost of foreground
    std::vector<Edge> edges;
};

/// 1 for foreground, 0 for background, per node.
using Labels = std::vector<uint8_t>;

} // namespace mrf
