// SPDX-License-Identifier: MIT

#include "propagate/classic/region_energy.h"

namespace mrf {

Graph rounded(const RegionEnergy &energy)
{
    const auto fixed = [](float value) {
        return static_cast<int32_t>(value * RegionEnergy::kResolution + std::copysign(0.5F, value));
    };
    Graph graph;
    graph.unary.resize(energy.unary.size().area());
    for (int region = 0; region < std::ssize(graph.unary); ++region)
        graph.unary[region] = fixed(valueOf(energy.unary, region));
    graph.edges.reserve(energy.edges.size());
    for (const RegionEdge &edge : energy.edges)
        graph.edges.push_back({edge.from, edge.to, fixed(edge.capacity), fixed(edge.flow)});
    return graph;
}

void takeFlows(const Graph &graph, RegionEnergy &energy)
{
    for (size_t i = 0; i < graph.edges.size(); ++i)
        energy.edges[i].flow = static_cast<float>(graph.edges[i].flow) / RegionEnergy::kResolution;
}

} // namespace mrf
