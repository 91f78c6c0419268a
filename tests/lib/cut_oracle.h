// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>

#include <maxflow.h>

#include "mrf/graph.h"

namespace mrf::test {

/// The cost of `labels`, counted so that no term is negative.
inline int64_t energyOf(const Graph &graph, const Labels &labels)
{
    int64_t energy = 0;
    for (size_t node = 0; node < graph.unary.size(); ++node)
        energy += std::max(labels[node] ? -graph.unary[node] : graph.unary[node], 0);
    for (const Edge &edge : graph.edges)
        energy += labels[edge.from] != labels[edge.to] ? edge.capacity : 0;
    return energy;
}

/// The minimum cut that libmaxflow finds.
struct OracleCut {
    explicit OracleCut(const Graph &graph)
    {
        const auto count = static_cast<int>(graph.unary.size());
        maxflow::Graph_III solver(count, static_cast<int>(graph.edges.size()));
        if (count > 0)
            solver.add_node(count);
        for (int node = 0; node < count; ++node)
            solver.add_tweights(node, std::max(graph.unary[node], 0),
                                std::max(-graph.unary[node], 0));
        for (const Edge &edge : graph.edges)
            solver.add_edge(edge.from, edge.to, edge.capacity, edge.capacity);
        energy = solver.maxflow();
        for (int node = 0; node < count; ++node)
            labels.push_back(solver.what_segment(node, maxflow::Graph_III::SINK) ==
                             maxflow::Graph_III::SOURCE);
    }

    int64_t energy = 0;
    Labels labels; // with ties given to the background
};

} // namespace mrf::test
