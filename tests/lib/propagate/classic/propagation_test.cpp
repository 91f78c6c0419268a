// SPDX-License-Identifier: MIT

// Equations 1 and 2, and Proposition 1 with and without its repair.

#include <set>

#include "cut_oracle.h"
#include "image/arithmetic.h"
#include "mrf/max_flow.h"
#include "propagate/classic/region_filter.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr int kCell = 10;

/// All that the filter reads: regions without their pixels.
Superpixels randomRegions(Random &random, Size lattice)
{
    const auto centres = [&](int dx, int dy) {
        return floatsOf(lattice, [&](int x, int y) {
            return (static_cast<float>(x * dx + y * dy) + random.real(0, 1)) * kCell;
        });
    };
    return {
        {lattice.width * kCell, lattice.height * kCell},
        {},
        random.floats(lattice, 1, 200),
        {random.floats(lattice, 0, 40), random.floats(lattice, 0, 9), random.floats(lattice, 0, 9)},
        centres(1, 0),
        centres(0, 1)};
}

/// Some of the pairs of regions that are up to three cells apart.
std::vector<Adjacency> randomBorders(Random &random, Size lattice)
{
    std::vector<Adjacency> borders;
    for (int a = 0; a < lattice.area(); ++a) {
        for (int b = a + 1; b < lattice.area(); ++b) {
            const int apart = std::max(std::abs(a % lattice.width - b % lattice.width),
                                       b / lattice.width - a / lattice.width);
            if (apart <= 3 && random.real(0, 1) < (apart == 1 ? 0.75F : 0.1F))
                borders.push_back({a, b});
        }
    }
    return borders;
}

RegionEnergy randomEnergy(Random &random, Size lattice)
{
    RegionEnergy energy{random.floats(lattice, -4, 4), {}};
    for (const Adjacency &border : randomBorders(random, lattice))
        energy.edges.push_back(
            {border.first, border.second, random.real(0, 1), random.real(-1, 1)});
    return energy;
}

/// The filter's weights by their definition: every path is walked step by step.
struct Paths {
    int column(int region) const { return region % earlier.lattice().width; }
    int row(int region) const { return region / earlier.lattice().width; }

    double inSpace(int from, int to, bool acrossFirst) const
    {
        double cost = 0;
        while (from != to) {
            const bool across = acrossFirst ? column(from) != column(to) : row(from) == row(to);
            const int down = row(from) < row(to) ? 1 : -1;
            const int next = from + (across ? (column(from) < column(to) ? 1 : -1)
                                            : down * earlier.lattice().width);
            cost += colourDistance(earlier.colourOf(from), earlier.colourOf(next)) / kernel +
                    RegionFilter::kStepCost;
            from = next;
        }
        return std::exp(-cost);
    }

    /// From each earlier region to one later region.
    std::vector<double> inTime(int to) const
    {
        std::vector<double> weights(earlier.count(), 0);
        for (int from = 0; from < earlier.count(); ++from) {
            if (std::max(std::abs(column(from) - column(to)), std::abs(row(from) - row(to))) >
                RegionFilter::kMotionCells)
                continue;
            const double motion = std::hypot(valueOf(earlier.x, from) - valueOf(later.x, to),
                                             valueOf(earlier.y, from) - valueOf(later.y, to)) /
                                  (kCell * RegionFilter::kMotionScale);
            weights[from] =
                std::exp(-colourDistance(earlier.colourOf(from), later.colourOf(to)) / kernel -
                         motion * motion);
        }
        const double best = *std::max_element(weights.begin(), weights.end());
        for (double &weight : weights)
            weight = weight > best * std::exp(-RegionFilter::kNegligibleCost) ? weight / best : 0;
        return weights;
    }

    double carryNode(const PlaneF &values, int to) const
    {
        const std::vector<double> time = inTime(to);
        double total = 0;
        double weights = 0;
        for (int from = 0; from < earlier.count(); ++from) {
            for (int via = 0; via < earlier.count(); ++via) {
                const double weight = valueOf(earlier.area, from) * time[via] *
                                      (inSpace(from, via, true) + inSpace(from, via, false));
                total += weight * valueOf(values, from);
                weights += weight;
            }
        }
        return total / weights;
    }

    /// Moves every edge by every shift, and then its ends to the border's, either way round.
    RegionEdge carryEdge(const std::vector<RegionEdge> &edges, const Adjacency &border) const
    {
        const std::vector<double> toFirst = inTime(border.first);
        const std::vector<double> toSecond = inTime(border.second);
        double capacity = 0;
        double flow = 0;
        double weights = 0;
        for (const RegionEdge &edge : edges) {
            const int dx = column(edge.to) - column(edge.from);
            const int dy = row(edge.to) - row(edge.from);
            if (std::max(std::abs(dx), dy) > RegionFilter::kLongestEdge)
                continue;
            for (int a = 0; a < earlier.count(); ++a) {
                const int b = a + edge.to - edge.from;
                if (b >= earlier.count() || column(b) - column(a) != dx)
                    continue;
                const double space = valueOf(earlier.area, edge.from) *
                                     valueOf(earlier.area, edge.to) *
                                     (inSpace(edge.from, a, true) * inSpace(edge.to, b, true) +
                                      inSpace(edge.from, a, false) * inSpace(edge.to, b, false));
                const double along = space * toFirst[a] * toSecond[b];
                const double against = space * toFirst[b] * toSecond[a];
                capacity += (along + against) * edge.capacity;
                flow += (along - against) * edge.flow;
                weights += along + against;
            }
        }
        const double fraction = weights > 0 ? 1 / weights : 0;
        return {border.first, border.second, static_cast<float>(capacity * fraction),
                static_cast<float>(flow * fraction)};
    }

    Superpixels earlier;
    Superpixels later;
    float kernel;
};

void forEachFramePair(const std::function<void(Random &, const Paths &)> &check)
{
    Random random;
    for (const Size lattice : {Size{1, 1}, Size{6, 1}, Size{1, 6}, Size{5, 4}, Size{17, 2}}) {
        for (const float kernel : {8.0F, 60.0F}) {
            SCOPED_TRACE(testing::Message() << lattice << ", kernel " << kernel);
            check(random, {randomRegions(random, lattice), randomRegions(random, lattice), kernel});
        }
    }
}

// The filter's exponential is good to 2e-4 for each step.
constexpr double kTolerance = 2e-3;

MRF_PER_TARGET_SUITE(RegionFiltering);

TEST_P(RegionFiltering, NodesEqualTheSumOverAllPaths)
{
    forEachFramePair([](Random &random, const Paths &paths) {
        const Size lattice = paths.earlier.lattice();
        const PlaneF values = random.floats(lattice, -4, 4);
        EXPECT_TRUE(matches(
            RegionFilter(paths.earlier, paths.later, paths.kernel).carryNodes(values), lattice,
            [&](int x, int y) { return paths.carryNode(values, y * lattice.width + x); },
            kTolerance));
    });
}

TEST_P(RegionFiltering, EdgesEqualTheSumOverAllPairsOfPaths)
{
    forEachFramePair([](Random &random, const Paths &paths) {
        const std::vector<RegionEdge> edges = randomEnergy(random, paths.earlier.lattice()).edges;
        const std::vector<Adjacency> borders = randomBorders(random, paths.later.lattice());
        const std::vector<RegionEdge> carried =
            RegionFilter(paths.earlier, paths.later, paths.kernel).carryEdges(edges, borders);
        ASSERT_EQ(carried.size(), borders.size());
        for (size_t i = 0; i < borders.size(); ++i) {
            const RegionEdge expected = paths.carryEdge(edges, borders[i]);
            ASSERT_EQ(carried[i].from, expected.from);
            ASSERT_EQ(carried[i].to, expected.to);
            ASSERT_NEAR(carried[i].capacity, expected.capacity, kTolerance);
            ASSERT_NEAR(carried[i].flow, expected.flow, kTolerance);
        }
    });
}

/// Tries every labelling, in an order that gives ties to the background.
template <typename Cost>
Labels bruteForceMinimum(size_t nodes, Cost cost)
{
    Labels best(nodes, 0);
    Labels labels(nodes);
    int64_t least = cost(best);
    for (unsigned bits = 1; bits < 1U << nodes; ++bits) {
        for (size_t node = 0; node < nodes; ++node)
            labels[node] = bits >> node & 1;
        if (const int64_t energy = cost(labels); energy < least) {
            least = energy;
            best = labels;
        }
    }
    return best;
}

/// One frame to the next, in the three ways that the paper and its repair give.
struct Step {
    /// `energy` holds a maximum flow.
    Step(const RegionEnergy &energy, const RegionFilter &filter,
         const std::vector<Adjacency> &borders)
        : next{filter.carryNodes(energy.unary), filter.carryEdges(energy.edges, borders)},
          graph(rounded(next))
    {
        minimum = bruteForceMinimum(graph.unary.size(),
                                    [&](const Labels &labels) { return energyOf(graph, labels); });

        PlaneF terminals = energy.unary;
        for (const RegionEdge &edge : energy.edges) {
            valueOf(terminals, edge.from) -= edge.flow;
            valueOf(terminals, edge.to) += edge.flow;
        }
        const Graph filteredTerminals = rounded({filter.carryNodes(terminals), {}});
        unrepaired = bruteForceMinimum(graph.unary.size(), [&](const Labels &labels) {
            int64_t cost = energyOf(filteredTerminals, labels);
            for (const Edge &edge : graph.edges)
                if (labels[edge.from] != labels[edge.to])
                    cost += edge.capacity + (labels[edge.from] ? -edge.flow : edge.flow);
            return cost;
        });

        repaired = MaxFlow().solve(graph);
        takeFlows(graph, next);
    }

    RegionEnergy next;
    Graph graph;
    Labels minimum;
    Labels unrepaired;
    Labels repaired;
};

// The worked graph of docs/classic.md: a dark region is cut in two, on either side of a light one.
TEST(Proposition1, FailsOnTheWorkedGraphUnlessRepaired)
{
    const auto row = [](std::array<double, 3> values) {
        return floatsOf({3, 1}, [&](int x, int /*y*/) { return values.at(x); });
    };
    const PlaneF grey = row({128, 128, 128});
    const auto regions = [&](const PlaneF &area, const PlaneF &luma) {
        return Superpixels{{30, 10},      {}, area, {luma, grey, grey}, row({5, 15, 25}),
                           row({5, 5, 5})};
    };
    const RegionFilter filter(regions(row({200, 100, 0}), row({20, 220, 120})),
                              regions(row({100, 100, 100}), row({20, 220, 20})), 2);
    RegionEnergy energy{row({-4, 4, 0}), {{0, 1, 3, 0}}};
    Graph graph = rounded(energy);
    ASSERT_EQ(MaxFlow().solve(graph), (Labels{0, 1, 0}));
    takeFlows(graph, energy);
    ASSERT_EQ(energy.edges[0].flow, -3);

    const Step step(energy, filter, {{0, 1}, {1, 2}});
    EXPECT_EQ(step.unrepaired, (Labels{0, 1, 0}));
    EXPECT_EQ(energyOf(step.graph, step.unrepaired), 6 * RegionEnergy::kResolution);
    EXPECT_EQ(step.repaired, (Labels{0, 0, 0}));
    EXPECT_EQ(energyOf(step.graph, step.repaired), 4 * RegionEnergy::kResolution);
    EXPECT_EQ(step.repaired, step.minimum);
}

TEST(Proposition1, HoldsOnRandomChangingGraphsOnlyIfRepaired)
{
    constexpr Size kLattice{3, 3};
    Random random;
    int wrongWithoutRepair = 0;
    std::set<Labels> seen;
    for (int stream = 0; stream < 250; ++stream) {
        Superpixels regions = randomRegions(random, kLattice);
        RegionEnergy energy = randomEnergy(random, kLattice);
        Graph graph = rounded(energy);
        MaxFlow().solve(graph);
        takeFlows(graph, energy);
        for (int frame = 0; frame < 4; ++frame) {
            Superpixels next = randomRegions(random, kLattice);
            const Step step(energy, RegionFilter(regions, next, random.real(0.2F, 3)),
                            randomBorders(random, kLattice));
            ASSERT_EQ(step.repaired, step.minimum) << "stream " << stream << ", frame " << frame;
            wrongWithoutRepair += step.unrepaired != step.minimum;
            seen.insert(step.minimum);
            regions = std::move(next);
            energy = step.next;
        }
    }
    EXPECT_GT(wrongWithoutRepair, 20);
    EXPECT_GT(seen.size(), 100U) << "the graphs are too easy to show anything";
}

} // namespace
} // namespace mrf::test
