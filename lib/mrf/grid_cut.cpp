// SPDX-License-Identifier: MIT

#include "mrf/grid_cut.h"

#ifndef MRF_GRID_CUT_LATTICE
#define MRF_GRID_CUT_LATTICE
namespace mrf {

/// The rounded energy, with an empty row above and below and no edge that leaves the grid. So
/// every pixel can look at four neighbours, even where that wraps round to the next row.
struct Lattice {
    explicit Lattice(Size grid)
        : unary({grid.width, grid.height + 2}), right(unary.size()), down(unary.size()),
          side(unary.size())
    {
        for (Plane<int32_t> *plane : {&unary, &right, &down, &side})
            for (const int y : {0, grid.height + 1})
                std::fill_n(plane->row(y), plane->stride(), 0);
    }

    Plane<int32_t> unary;
    Plane<int32_t> right;
    Plane<int32_t> down;
    Plane<int32_t> side; // 1 surely subject, -1 surely background, 0 in doubt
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

/// Rounds one row, and pads it with `beyond` from `count` on.
HWY_INLINE void roundRow(const float *in, int count, ptrdiff_t stride, float beyond, int32_t *out)
{
    for (int x = 0; x < stride; x += laneCount()) {
        const auto inside = columnsFrom(x) < splat(static_cast<float>(count));
        const auto scaled = clamp(load(in + x), -GridCut::kLargestTerm, GridCut::kLargestTerm) *
                            splat(GridCut::kResolution);
        hn::StoreU(hn::NearestInt(hn::IfThenElse(inside, scaled, splat(beyond))), kInts, out + x);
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
        std::fill_n(lattice.side.row(y + 1), stride, 0);
    }
}

/// Settles each pixel whose own term, with the pull of its settled neighbours, outweighs its
/// other edges. A tie goes to the background, as in the solver.
void settleKernel(Lattice &lattice, bool upwards)
{
    const ptrdiff_t stride = lattice.side.stride();
    const int height = lattice.side.height() - 2;
    const int32_t *unary = lattice.unary.data();
    const int32_t *right = lattice.right.data();
    const int32_t *down = lattice.down.data();
    int32_t *side = lattice.side.data();
    const auto zero = hn::Zero(kInts);
    for (int step = 0; step < height; ++step) {
        const ptrdiff_t row = (upwards ? height - step : step + 1) * stride;
        for (ptrdiff_t i = row; i < row + stride; i += laneCount()) {
            if (hn::AllFalse(kInts, loadInts(side + i) == zero))
                continue;
            const std::array<std::pair<const int32_t *, const int32_t *>, 4> edges{
                {{right + i, side + i + 1},
                 {right + i - 1, side + i - 1},
                 {down + i, side + i + stride},
                 {down + i - stride, side + i - stride}}};
            auto pull = loadInts(unary + i);
            auto open = zero;
            for (const auto &[capacities, sides] : edges) {
                const auto capacity = loadInts(capacities);
                pull = pull + capacity * loadInts(sides);
                open = open + hn::IfThenElseZero(loadInts(sides) == zero, capacity);
            }
            const auto otherwise = hn::IfThenZeroElse(pull + open > zero, hn::Set(kInts, -1));
            hn::StoreU(hn::IfThenElse(pull > open, hn::Set(kInts, 1), otherwise), kInts, side + i);
        }
    }
}

/// Writes the settled labels, and lists the other pixels.
void listDoubtfulKernel(const Lattice &lattice, PlaneF &labels, std::vector<int32_t> &pixels)
{
    const int32_t *side = lattice.side.row(1);
    const auto count = static_cast<int32_t>(labels.paddedCount());
    const auto zero = hn::Zero(kInts);
    float *out = labels.data();
    HWY_ALIGN int32_t found[kRowAlignment];
    for (int32_t i = 0; i < count; i += laneCount()) {
        const auto sides = loadInts(side + i);
        store(hn::ConvertTo(kFloats, hn::Max(sides, zero)), out + i);
        if (!hn::AllFalse(kInts, sides == zero)) {
            const size_t size = hn::CompressStore(hn::Iota(kInts, i), sides == zero, kInts, found);
            pixels.insert(pixels.end(), found, found + size);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(roundKernel);
HWY_EXPORT(settleKernel);
HWY_EXPORT(listDoubtfulKernel);

namespace {

// Each pass costs less than the last and settles fewer; beyond this the solver is cheaper.
constexpr int kSettlingPasses = 4;

/// The graph of the pixels in doubt, with the pull of their settled neighbours in its unary terms.
void buildDoubtfulGraph(const Lattice &lattice, const std::vector<PixelFlow> &flows,
                        const std::vector<int32_t> &pixels, Graph &graph)
{
    const ptrdiff_t stride = lattice.side.stride();
    const int32_t *side = lattice.side.row(1);
    const int32_t *right = lattice.right.row(1);
    const int32_t *down = lattice.down.row(1);
    const Size size{lattice.side.width(), lattice.side.height() - 2};
    Plane<int32_t> nodes(size); // defined where a pixel is in doubt
    for (int32_t node = 0; node < std::ssize(pixels); ++node)
        nodes.data()[pixels[node]] = node;

    const auto rounded = [](float flow) {
        return static_cast<int32_t>(
            std::clamp(flow, -GridCut::kLargestTerm, GridCut::kLargestTerm) * GridCut::kResolution);
    };
    std::vector<std::array<int32_t, 2>> starts(pixels.size());
    for (const auto &[x, y, toRight, toBelow] : flows)
        if (x >= 0 && y >= 0 && x < size.width && y < size.height && side[y * stride + x] == 0)
            starts[nodes.at(x, y)] = {rounded(toRight), rounded(toBelow)};

    graph.unary.resize(pixels.size());
    graph.edges.clear();
    for (int32_t node = 0; node < std::ssize(pixels); ++node) {
        const ptrdiff_t i = pixels[node];
        graph.unary[node] = lattice.unary.row(1)[i] + right[i] * side[i + 1] +
                            right[i - 1] * side[i - 1] + down[i] * side[i + stride] +
                            down[i - stride] * side[i - stride];
        if (right[i] > 0 && side[i + 1] == 0)
            graph.edges.push_back({node, node + 1, right[i], starts[node][0]});
        if (down[i] > 0 && side[i + stride] == 0)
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
    for (int pass = 0; pass < kSettlingPasses; ++pass)
        HWY_DYNAMIC_DISPATCH(settleKernel)(lattice, pass % 2 == 1);

    PlaneF labels(size);
    pixels_.clear();
    HWY_DYNAMIC_DISPATCH(listDoubtfulKernel)(lattice, labels, pixels_);
    buildDoubtfulGraph(lattice, grid.flows, pixels_, reducedGraph_);

    const Labels &solved = solver_.solve(reducedGraph_);
    for (size_t node = 0; node < pixels_.size(); ++node)
        labels.data()[pixels_[node]] = solved[node];

    listFlows(reducedGraph_, pixels_, static_cast<int>(labels.stride()), grid.flows);
    return labels;
}

} // namespace mrf
#endif
