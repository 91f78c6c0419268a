// SPDX-License-Identifier: MIT

#include "cut_oracle.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "mrf/grid_cut.h"
#include "mrf/max_flow.h"
#include "support.h"

namespace mrf::test {
namespace {

/// Small bounds make ties common; large ones make long augmenting paths.
struct Bounds {
    int unary;
    int capacity;
};

constexpr std::array<Bounds, 5> kBounds{{{1, 1}, {3, 2}, {20, 30}, {1000, 150}, {500, 5000}}};

void addRandomEdge(Random &random, Bounds bounds, Graph &graph)
{
    const int last = static_cast<int>(graph.unary.size()) - 1;
    const int from = random.integer(0, last);
    const int to =
        random.integer(0, 3) ? (from + random.integer(1, 3)) % (last + 1) : random.integer(0, last);
    if (from != to)
        graph.edges.push_back({from, to, random.integer(0, bounds.capacity), 0});
}

Graph randomGraph(Random &random, Bounds bounds, int nodes)
{
    Graph graph;
    for (int node = 0; node < nodes; ++node)
        graph.unary.push_back(random.integer(-bounds.unary, bounds.unary));
    for (int left = random.integer(0, 3 * nodes); left > 0; --left)
        addRandomEdge(random, bounds, graph);
    return graph;
}

/// Changes terms, flows and the graph's shape, as a new frame does.
void perturb(Random &random, Bounds bounds, Graph &graph)
{
    const int rarity = random.integer(0, 12);
    const auto chosen = [&] { return random.integer(0, rarity) == 0; };
    for (int32_t &unary : graph.unary)
        if (chosen())
            unary += random.integer(-bounds.unary, bounds.unary);
    for (Edge &edge : graph.edges) {
        if (chosen())
            edge.capacity = random.integer(0, bounds.capacity);
        if (chosen())
            edge.flow = random.integer(-2 * bounds.capacity, 2 * bounds.capacity);
    }
    std::erase_if(graph.edges, [&](const Edge &) { return random.integer(0, 20) == 0; });
    graph.unary.push_back(random.integer(-bounds.unary, bounds.unary));
    for (int added = 0; added < 4; ++added)
        addRandomEdge(random, bounds, graph);
}

Labels solveCold(Graph graph)
{
    for (Edge &edge : graph.edges)
        edge.flow = 0;
    return MaxFlow().solve(graph);
}

/// A flow within the capacities that leaves no path from excess to deficit proves the cut.
testing::AssertionResult flowCertifies(const Graph &graph, const Labels &labels)
{
    std::vector<int32_t> terminal = graph.unary;
    for (const Edge &edge : graph.edges) {
        const int crossing = labels[edge.from] - labels[edge.to];
        if (std::abs(edge.flow) > edge.capacity ||
            (crossing != 0 && edge.flow != crossing * edge.capacity))
            return testing::AssertionFailure() << "edge " << edge.from << " to " << edge.to;
        terminal[edge.from] -= edge.flow;
        terminal[edge.to] += edge.flow;
    }
    for (size_t node = 0; node < terminal.size(); ++node)
        if (labels[node] ? terminal[node] < 0 : terminal[node] > 0)
            return testing::AssertionFailure() << "node " << node;
    return testing::AssertionSuccess();
}

void checkWarmSolve(MaxFlow &solver, Graph &graph)
{
    const OracleCut oracle(graph);
    const Labels warm = solver.solve(graph);
    ASSERT_EQ(energyOf(graph, warm), oracle.energy);
    ASSERT_EQ(warm, solveCold(graph));
    ASSERT_EQ(warm, oracle.labels);
    ASSERT_TRUE(flowCertifies(graph, warm));
}

TEST(MaxFlow, WarmCutsOfChangingGraphsEqualTheOraclesAndColdOnes)
{
    MaxFlow solver;
    for (unsigned seed = 0; seed < 600; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Bounds bounds = kBounds[seed % kBounds.size()];
        Graph graph = randomGraph(random, bounds, random.integer(1, seed % 7 ? 30 : 600));
        for (int change = 0; change < 6; ++change) {
            ASSERT_NO_FATAL_FAILURE(checkWarmSolve(solver, graph));
            perturb(random, bounds, graph);
        }
    }
}

TEST(MaxFlow, FindsTheSmallestLabellingOfLeastEnergy)
{
    constexpr int kNodes = 8;
    Random random;
    for (int trial = 0; trial < 200; ++trial) {
        Graph graph = randomGraph(random, kBounds[trial % 2], kNodes);
        // The minimizers are closed under intersection, so the first in this order is the smallest.
        Labels best(kNodes, 0);
        for (unsigned bits = 0; bits < 1U << kNodes; ++bits) {
            Labels labels;
            for (int node = 0; node < kNodes; ++node)
                labels.push_back(bits >> node & 1);
            if (energyOf(graph, labels) < energyOf(graph, best))
                best = labels;
        }
        ASSERT_EQ(MaxFlow().solve(graph), best) << trial;
    }
}

TEST(MaxFlow, SolvesTheEmptyGraph)
{
    Graph graph;
    EXPECT_TRUE(MaxFlow().solve(graph).empty());
}

TEST(MaxFlow, CutsALongChainAtItsWeakestLink)
{
    constexpr int kNodes = 100'000;
    constexpr int kWeakest = 70'000;
    Graph graph{std::vector<int32_t>(kNodes, 0), {}};
    graph.unary.front() = 50;
    graph.unary.back() = -50;
    for (int node = 1; node < kNodes; ++node)
        graph.edges.push_back({node - 1, node, node == kWeakest ? 9 : 10, 0});
    Labels expected(kNodes, 0);
    std::fill_n(expected.begin(), kWeakest, 1);
    EXPECT_TRUE(MaxFlow().solve(graph) == expected);
}

/// The whole lattice, without graph reduction.
Graph graphOf(const GridGraph &grid)
{
    const auto [width, height] = grid.unary.size();
    Graph graph;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const auto rounded = [&](const PlaneF &plane) {
                return static_cast<int32_t>(std::lrint(plane.at(x, y) * GridCut::kResolution));
            };
            const int node = y * width + x;
            graph.unary.push_back(rounded(grid.unary));
            if (x + 1 < width)
                graph.edges.push_back({node, node + 1, rounded(grid.capacityRight), 0});
            if (y + 1 < height)
                graph.edges.push_back({node, node + width, rounded(grid.capacityDown), 0});
        }
    }
    return graph;
}

Labels labelsOf(const PlaneF &plane)
{
    Labels labels;
    for (int y = 0; y < plane.height(); ++y)
        labels.insert(labels.end(), plane.row(y), plane.row(y) + plane.width());
    return labels;
}

void checkWarmSolve(GridCut &cut, GridGraph &grid)
{
    const Size size = grid.unary.size();
    const Graph graph = graphOf(grid);
    const OracleCut oracle(graph);
    GridGraph cold{grid.unary, grid.capacityRight, grid.capacityDown, {}};
    const PlaneF warm = cut.solve(grid);
    ASSERT_EQ(energyOf(graph, labelsOf(warm)), oracle.energy);
    ASSERT_TRUE(warm == GridCut().solve(cold));
    ASSERT_TRUE(
        matches(warm, size, [&](int x, int y) { return oracle.labels[y * size.width + x]; }));
}

MRF_PER_TARGET_SUITE(GridMinCut);

TEST_P(GridMinCut, WarmCutsOfChangingGridsEqualTheOraclesAndColdOnes)
{
    Random random;
    GridCut cut;
    forEachSize([&](Size size) {
        for (const Bounds bounds : kBounds) {
            const float unary = static_cast<float>(bounds.unary) / GridCut::kResolution;
            const float capacity = static_cast<float>(bounds.capacity) / GridCut::kResolution;
            GridGraph grid{
                exponentialBlur(random.floats(size, -unary, unary), 2) * 20.0F, {}, {}, {}};
            const PlaneF flows =
                random.floats({size.width + 3, size.height + 3}, -capacity, capacity);
            for (int y = -1; y <= size.height; ++y)
                for (int x = -1; x <= size.width; ++x)
                    grid.flows.push_back({x, y, flows.at(x + 1, y + 1), flows.at(x + 2, y + 2)});
            for (int change = 0; change < 4; ++change) {
                if (change % 2 == 0) {
                    grid.capacityRight = max(random.floats(size, -capacity / 8, capacity), 0.0F);
                    grid.capacityDown = random.floats(size, 0, capacity);
                }
                ASSERT_NO_FATAL_FAILURE(checkWarmSolve(cut, grid)) << bounds.unary;
                addScaled(grid.unary, random.floats(size, -unary, unary), 1);
            }
        }
    });
}

TEST_P(GridMinCut, TakesHugeTermsAsCertain)
{
    const Size size{19, 3};
    const auto side = [](int x, int) { return x < 9 ? 1 : 0; };
    GridGraph grid{floatsOf(size, [](int x, int) { return x < 9 ? 1e30 : -1e30; }),
                   PlaneF(size, 2),
                   PlaneF(size, 2),
                   {{8, 1, 1e30F, -1e30F}}};
    EXPECT_TRUE(matches(GridCut().solve(grid), size, side));
}

TEST_P(GridMinCut, LeavesTheFlowThatCrossesTheCut)
{
    const Size size{4, 1};
    const std::array<float, 4> unary{3, 0, 0, -3};
    const std::array<float, 4> capacity{4, 1, 4, 0};
    GridGraph grid{floatsOf(size, [&](int x, int) { return unary[x]; }),
                   floatsOf(size, [&](int x, int) { return capacity[x]; }),
                   PlaneF(size, 0),
                   {}};
    EXPECT_TRUE(matches(GridCut().solve(grid), size, [](int x, int) { return x < 2; }));
    ASSERT_EQ(grid.flows.size(), 3U);
    for (int x = 0; x < 3; ++x) {
        const PixelFlow &flow = grid.flows[x];
        EXPECT_EQ(std::tie(flow.x, flow.y, flow.right, flow.down), std::tuple(x, 0, 1.0F, 0.0F));
    }
}

} // namespace
} // namespace mrf::test
