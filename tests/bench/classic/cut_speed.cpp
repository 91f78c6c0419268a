// SPDX-License-Identifier: MIT

// Records the graphs that each method cuts, and times their solution.

#include <cstdio>

#include <maxflow.h>

#include "propagate/adaptive/adaptive_propagator.h"
#include "propagate/classic/classic_method.h"
#include "reports.h"

namespace mrf::bench {
namespace {

// Bounds the memory that a clip's graphs take.
constexpr size_t kMaxFrames = 60;
// The quickest pass counts, which leaves out first allocations and other programs' interference.
constexpr int kPasses = 5;

/// Seconds for all of a clip's graphs.
struct Times {
    double warm = 0;
    double cold = 0;
    double baselineLoad = 0; // giving libmaxflow the graph, and reading its labels
    double baselineSolve = 0;
};

constexpr std::array kColumns{&Times::warm, &Times::cold, &Times::baselineLoad,
                              &Times::baselineSolve};

/// Boykov and Kolmogorov's solver from a cold start. Like ours, it keeps its memory between graphs.
class Baseline {
public:
    const Labels &solve(const Graph &graph, Times &times)
    {
        const auto count = static_cast<int>(graph.unary.size());
        times.baselineLoad += secondsOf([&] {
            solver_.reset();
            solver_.add_node(count);
            for (int node = 0; node < count; ++node)
                solver_.add_tweights(node, std::max(graph.unary[node], 0),
                                     std::max(-graph.unary[node], 0));
            for (const Edge &edge : graph.edges)
                solver_.add_edge(edge.from, edge.to, edge.capacity, edge.capacity);
        });
        times.baselineSolve += secondsOf([&] { solver_.maxflow(); });
        times.baselineLoad += secondsOf([&] {
            labels_.resize(count);
            for (int node = 0; node < count; ++node)
                labels_[node] = solver_.what_segment(node, Solver::SINK) == Solver::SOURCE;
        });
        return labels_;
    }

private:
    using Solver = maxflow::Graph_III;

    Solver solver_{0, 0};
    Labels labels_;
};

// Each of the next three is given for both kinds of graph.

Graph plainGraph(const Graph &graph)
{
    return graph;
}

Graph plainGraph(const GridGraph &grid)
{
    const auto whole = [](float term) {
        return static_cast<int32_t>(
            std::lrint(std::clamp(term, -GridCut::kLargestTerm, GridCut::kLargestTerm) *
                       GridCut::kResolution));
    };
    const auto [width, height] = grid.unary.size();
    Graph graph;
    for (int y = 0, node = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x, ++node) {
            graph.unary.push_back(whole(grid.unary.at(x, y)));
            if (x + 1 < width)
                graph.edges.push_back({node, node + 1, whole(grid.capacityRight.at(x, y)), 0});
            if (y + 1 < height)
                graph.edges.push_back({node, node + width, whole(grid.capacityDown.at(x, y)), 0});
        }
    }
    return graph;
}

Labels plainLabels(const Labels &labels)
{
    return labels;
}

Labels plainLabels(const PlaneF &field)
{
    Labels labels;
    for (int y = 0; y < field.height(); ++y)
        labels.insert(labels.end(), field.row(y), field.row(y) + field.width());
    return labels;
}

void forgetFlows(Graph &graph)
{
    for (Edge &edge : graph.edges)
        edge.flow = 0;
}

void forgetFlows(GridGraph &grid)
{
    grid.flows.clear();
}

template <typename AnyMethod>
auto record(AnyMethod method, const WorkingClip &frames)
{
    std::vector<std::decay_t<decltype(method.graph(0))>> graphs;
    method.init(0, frames.pictures[0], frames.subject(0));
    for (size_t frame = 1; frame < frames.pictures.size(); ++frame) {
        method.propagate(1, frames.pictures[frame], frames.seconds);
        method.addUnaries();
        const auto graph = method.graph(0);
        method.solve();
        method.update();
        if (!method.segmentation(0).labels.empty())
            graphs.push_back(graph);
    }
    return graphs;
}

/// Each solver gets a fresh copy of each graph, so all find it in the cache, and none has just
/// trained the branch predictor on it.
template <typename Solver, typename AnyGraph>
Times timeOnePass(const std::vector<AnyGraph> &graphs, Solver &solver, Baseline &baseline)
{
    Times times;
    std::vector<Labels> expected;
    expected.reserve(graphs.size());
    for (const AnyGraph &graph : graphs)
        expected.push_back(baseline.solve(plainGraph(graph), times));
    for (const auto column : {&Times::cold, &Times::warm}) {
        for (size_t i = 0; i < graphs.size(); ++i) {
            AnyGraph graph = graphs[i];
            if (column == &Times::cold)
                forgetFlows(graph);
            std::decay_t<decltype(solver.solve(graph))> labels;
            times.*column += secondsOf([&] { labels = solver.solve(graph); });
            if (plainLabels(labels) != expected[i])
                throw std::runtime_error("a cut differs from libmaxflow's");
        }
    }
    return times;
}

void printRow(const std::string &name, const Times &times, size_t graphs)
{
    const double scale = 1e6 / static_cast<double>(graphs);
    const double baseline = times.baselineLoad + times.baselineSolve;
    std::printf("%-18s %6zu %8.1f %8.1f %10.1f %6.2f %11.1f %6.2f\n", name.c_str(), graphs,
                times.warm * scale, times.cold * scale, baseline * scale, baseline / times.warm,
                times.baselineSolve * scale, times.baselineSolve / times.warm);
}

template <typename Solver, typename MakeMethod>
void report(const char *name, MakeMethod makeMethod, const Clips &clips)
{
    std::printf("\n%-18s %6s %8s %8s %10s %6s %11s %6s\n", name, "graphs", "warm", "cold",
                "libmaxflow", "ratio", "search only", "ratio");
    Solver solver;
    Baseline baseline;
    Times total;
    size_t count = 0;
    for (const Clip &clip : clips) {
        const auto graphs = record(makeMethod(), WorkingClip(clip, kMaxFrames));
        if (graphs.empty())
            continue;
        Times best = timeOnePass(graphs, solver, baseline);
        for (int pass = 1; pass < kPasses; ++pass) {
            const Times times = timeOnePass(graphs, solver, baseline);
            for (const auto column : kColumns)
                best.*column = std::min(best.*column, times.*column);
        }
        printRow(clip.name, best, graphs.size());
        for (const auto column : kColumns)
            total.*column += best.*column;
        count += graphs.size();
    }
    if (count > 0)
        printRow("all", total, count);
}

} // namespace

void reportCutSpeed(const Clips &clips)
{
    std::printf("Microseconds of CPU from a graph to its labels. Ratios are to the warm time.\n");
    report<MaxFlow>(
        "classic", [] { return ClassicMethod({}); }, clips);
    report<GridCut>(
        "adaptive", [] { return AdaptivePropagator(); }, clips);
}

} // namespace mrf::bench
