// SPDX-License-Identifier: MIT

#include "mrf/grid_cut.h"

#ifndef MRF_GRID_CUT_LATTICE
#define MRF_GRID_CUT_LATTICE
namespace mrf {

/// The rounded energy, with an empty row above and below and no edge that leaves the grid. So every
/// pixel can read four neighbours, even where that wraps around to the next row.
struct Lattice {
    explicit Lattice(Size grid)
        : unary({grid.width, grid.height + 2}), right(unary.size()), down(unary.size()),
          label(unary.size())
    {
        for (Plane<int32_t> *plane : {&unary, &right, &down, &label})
            for (const int y : {0, grid.height + 1})
                std::fill_n(plane->row(y), plane->stride(), 0);
    }

    Plane<int32_t> unary;
    Plane<int32_t> right;
    Plane<int32_t> down;
    Plane<int32_t> label; // fixed as 1 (foreground) or -1 (background); 0 if undecided
};

} // namespace mrf
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mrf/grid_cut.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

using IntVector = hn::Vec<Ints>;

HWY_INLINE IntVector loadInts(const int32_t *source)
{
    return hn::LoadU(kInts, source);
}

/// Rounds one row, and fills it with `padding` from `count` on.
HWY_INLINE void roundRow(const float *in, int count, ptrdiff_t stride, float padding, int32_t *out)
{
    for (int x = 0; x < stride; x += laneCount()) {
        const auto inside = columnsFrom(x) < splat(static_cast<float>(count));
        const auto scaled = clamp(load(in + x), -GridCut::kLargestTerm, GridCut::kLargestTerm) *
                            splat(GridCut::kResolution);
        hn::StoreU(hn::NearestInt(hn::IfThenElse(inside, scaled, splat(padding))), kInts, out + x);
    }
}

void roundKernel(const GridGraph &grid, Lattice &lattice)
{
    const auto [width, height] = grid.unary.size();
    const ptrdiff_t stride = grid.unary.stride();
    for (int y = 0; y < height; ++y) {
        roundRow(grid.unary.row(y), width, stride, 0, lattice.unary.row(y + 1));
        roundRow(grid.capacityRight.row(y), width - 1, stride, 0, lattice.right.row(y + 1));
        roundRow(grid.capacityDown.row(y), y + 1 < height ? width : 0, stride, 0,
                 lattice.down.row(y + 1));
        std::fill_n(lattice.label.row(y + 1), stride, 0);
    }
}

/// Fixes the label of each pixel whose unary term, plus its edges to fixed neighbours, outweighs
/// its other edges. A tie goes to the background, as in the solver.
void fixPersistentKernel(Lattice &lattice, bool upwards)
{
    const ptrdiff_t stride = lattice.label.stride();
    const int height = lattice.label.height() - 2;
    const int32_t *unary = lattice.unary.data();
    const int32_t *right = lattice.right.data();
    const int32_t *down = lattice.down.data();
    int32_t *label = lattice.label.data();
    const auto zero = hn::Zero(kInts);
    for (int step = 0; step < height; ++step) {
        const ptrdiff_t row = (upwards ? height - step : step + 1) * stride;
        for (ptrdiff_t i = row; i < row + stride; i += laneCount()) {
            if (hn::AllFalse(kInts, loadInts(label + i) == zero))
                continue;
            const std::array<std::pair<const int32_t *, const int32_t *>, 4> edges{
                {{right + i, label + i + 1},
                 {right + i - 1, label + i - 1},
                 {down + i, label + i + stride},
                 {down + i - stride, label + i - stride}}};
            auto bias = loadInts(unary + i);
            auto slack = zero;
            for (const auto &[capacities, fixed] : edges) {
                const auto capacity = loadInts(capacities);
                bias = bias + capacity * loadInts(fixed);
                slack = slack + hn::IfThenElseZero(loadInts(fixed) == zero, capacity);
            }
            const auto otherwise = hn::IfThenZeroElse(bias + slack > zero, hn::Set(kInts, -1));
            hn::StoreU(hn::IfThenElse(bias > slack, hn::Set(kInts, 1), otherwise), kInts,
                       label + i);
        }
    }
}

/// Writes the fixed labels, and lists the undecided pixels.
void listUndecidedKernel(const Lattice &lattice, PlaneF &labels, std::vector<int32_t> &pixels)
{
    const int32_t *label = lattice.label.row(1);
    const auto count = static_cast<int32_t>(labels.paddedCount());
    const auto zero = hn::Zero(kInts);
    float *out = labels.data();
    HWY_ALIGN int32_t found[kRowAlignment];
    for (int32_t i = 0; i < count; i += laneCount()) {
        const auto fixed = loadInts(label + i);
        store(hn::ConvertTo(kFloats, hn::Max(fixed, zero)), out + i);
        if (!hn::AllFalse(kInts, fixed == zero)) {
            const size_t size = hn::CompressStore(hn::Iota(kInts, i), fixed == zero, kInts, found);
            pixels.insert(pixels.end(), found, found + size);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(roundKernel);
HWY_EXPORT(fixPersistentKernel);
HWY_EXPORT(listUndecidedKernel);

namespace {

// Each pass costs less than the last and fixes fewer labels; beyond this the solver is cheaper.
constexpr int kReductionPasses = 4;

/// The graph of the undecided pixels. Edges to fixed neighbours are folded into the unary terms.
void buildReducedGraph(const Lattice &lattice, const std::vector<PixelFlow> &flows,
                       const std::vector<int32_t> &pixels, Graph &graph)
{
    const ptrdiff_t stride = lattice.label.stride();
    const int32_t *label = lattice.label.row(1);
    const int32_t *right = lattice.right.row(1);
    const int32_t *down = lattice.down.row(1);
    const Size size{lattice.label.width(), lattice.label.height() - 2};
    Plane<int32_t> nodes(size); // defined only for undecided pixels
    for (int32_t node = 0; node < std::ssize(pixels); ++node)
        nodes.data()[pixels[node]] = node;

    const auto rounded = [](float flow) {
        return static_cast<int32_t>(
            std::clamp(flow, -GridCut::kLargestTerm, GridCut::kLargestTerm) * GridCut::kResolution);
    };
    std::vector<std::array<int32_t, 2>> starts(pixels.size());
    for (const auto &[x, y, toRight, toBelow] : flows)
        if (x >= 0 && y >= 0 && x < size.width && y < size.height && label[y * stride + x] == 0)
            starts[nodes.at(x, y)] = {rounded(toRight), rounded(toBelow)};

    graph.unary.resize(pixels.size());
    graph.edges.clear();
    for (int32_t node = 0; node < std::ssize(pixels); ++node) {
        const ptrdiff_t i = pixels[node];
        graph.unary[node] = lattice.unary.row(1)[i] + right[i] * label[i + 1] +
                            right[i - 1] * label[i - 1] + down[i] * label[i + stride] +
                            down[i - stride] * label[i - stride];
        if (right[i] > 0 && label[i + 1] == 0)
            graph.edges.push_back({node, node + 1, right[i], starts[node][0]});
        if (down[i] > 0 && label[i + stride] == 0)
            graph.edges.push_back({node, nodes.data()[i + stride], down[i], starts[node][1]});
    }
}

void listFlows(const Graph &graph, const std::vector<int32_t> &pixels, int stride,
               std::vector<PixelFlow> &flows)
{
    flows.clear();
    int32_t last = -1;
    for (const Edge &edge : graph.edges) {
        if (edge.flow == 0)
            continue;
        const int32_t from = pixels[edge.from];
        if (std::exchange(last, from) != from)
            flows.push_back({from % stride, from / stride, 0, 0});
        (pixels[edge.to] == from + 1 ? flows.back().right : flows.back().down) =
            static_cast<float>(edge.flow) / GridCut::kResolution;
    }
}

} // namespace

PlaneF GridCut::solve(GridGraph &grid)
{
    const Size size = grid.unary.size();
    Lattice lattice(size);
    HWY_DYNAMIC_DISPATCH(roundKernel)(grid, lattice);
    for (int pass = 0; pass < kReductionPasses; ++pass)
        HWY_DYNAMIC_DISPATCH(fixPersistentKernel)(lattice, pass % 2 == 1);

    PlaneF labels(size);
    pixels_.clear();
    HWY_DYNAMIC_DISPATCH(listUndecidedKernel)(lattice, labels, pixels_);
    buildReducedGraph(lattice, grid.flows, pixels_, reducedGraph_);

    const Labels &solved = solver_.solve(reducedGraph_);
    for (size_t node = 0; node < pixels_.size(); ++node)
        labels.data()[pixels_[node]] = solved[node];

    listFlows(reducedGraph_, pixels_, static_cast<int>(labels.stride()), grid.flows);
    return labels;
}

} // namespace mrf
#endif
