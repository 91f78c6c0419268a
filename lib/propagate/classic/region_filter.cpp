// SPDX-License-Identifier: MIT

#include "propagate/classic/region_filter.h"

#include <limits>

#include "image/arithmetic.h"

namespace mrf {
namespace {

// Keeps the product of two links, and of that with a small sum, clear of slow denormal numbers.
constexpr float kMinPermeability = 1e-8F;
// Keeps a mean over no paths at zero.
constexpr float kMinWeight = 1e-9F;

/// Weighted sums over paths that start from edges.
struct EdgeSums {
    float weight = 0;
    float capacity = 0;
    float flow = 0;

    void add(const EdgeSums &other, float fraction)
    {
        weight += fraction * other.weight;
        capacity += fraction * other.capacity;
        flow += fraction * other.flow;
    }
};

/// The spatial half of equation 2. The edges with one offset between their ends form a lattice of
/// their own, in which a link's permeability is the product of those at the two ends.
class FilteredEdges {
public:
    FilteredEdges(const std::vector<RegionEdge> &edges, const PlaneF &area,
                  const EdgeWeights &links)
        : lattice_(area.size()), sums_(static_cast<size_t>(lattice_.area()) * kSlots)
    {
        std::array<std::vector<RegionEdge>, kSlots> bySlot;
        for (const RegionEdge &edge : edges) {
            const int dx = edge.to % lattice_.width - edge.from % lattice_.width;
            const int dy = edge.to / lattice_.width - edge.from / lattice_.width;
            if (std::abs(dx) <= kReach && dy <= kReach)
                bySlot[slotOf(dx, dy)].push_back(edge);
        }
        for (int dy = 0; dy <= kReach; ++dy)
            for (int dx = -kReach; dx <= kReach; ++dx)
                if (!bySlot[slotOf(dx, dy)].empty())
                    filterOffset(bySlot[slotOf(dx, dy)], dx, dy, area, links);
    }

    /// Calls visit(to, sums) for the pairs of regions that start at `from`.
    template <typename Visit>
    void forEachFrom(int from, Visit visit) const
    {
        const int x = from % lattice_.width;
        const int y = from / lattice_.width;
        const Box offsets = Box{0, 0, 1, 1}.grown(kReach).within(Box::of(lattice_).moved(-x, -y));
        for (int dy = offsets.top; dy < offsets.bottom; ++dy)
            for (int dx = offsets.left; dx < offsets.right; ++dx)
                visit(from + dy * lattice_.width + dx, sums_[from * kSlots + slotOf(dx, dy)]);
    }

private:
    static constexpr int kReach = RegionFilter::kLongestEdge;
    static constexpr size_t kSide = 2 * kReach + 1;
    static constexpr size_t kSlots = kSide * kSide;

    static size_t slotOf(int dx, int dy) { return (dy + kReach) * kSide + dx + kReach; }

    void filterOffset(const std::vector<RegionEdge> &edges, int dx, int dy, const PlaneF &area,
                      const EdgeWeights &links)
    {
        PlaneF weight(lattice_, 0);
        PlaneF capacity(lattice_, 0);
        PlaneF flow(lattice_, 0);
        for (const RegionEdge &edge : edges) {
            const float areas = valueOf(area, edge.from) * valueOf(area, edge.to);
            valueOf(weight, edge.from) = areas;
            valueOf(capacity, edge.from) = areas * edge.capacity;
            valueOf(flow, edge.from) = areas * edge.flow;
        }
        const PermeabilityFilter filter(EdgeWeights{links.right * shifted(links.right, dx, dy),
                                                    links.down * shifted(links.down, dx, dy)});
        weight = filter(weight);
        capacity = filter(capacity);
        flow = filter(flow);

        const Box starts = Box::of(lattice_).within(Box::of(lattice_).moved(-dx, -dy));
        for (int y = starts.top; y < starts.bottom; ++y) {
            for (int x = starts.left; x < starts.right; ++x) {
                const int from = y * lattice_.width + x;
                const int to = from + dy * lattice_.width + dx;
                EdgeSums sums{weight.at(x, y), capacity.at(x, y), flow.at(x, y)};
                sums_[from * kSlots + slotOf(dx, dy)] = sums;
                sums.flow = -sums.flow;
                sums_[to * kSlots + slotOf(-dx, -dy)] = sums;
            }
        }
    }

    Size lattice_;
    std::vector<EdgeSums> sums_; // per region and offset
};

EdgeWeights spaceLinksOf(const Superpixels &regions, float kernel)
{
    const auto permeability = [&](const PlaneF &contrast) {
        return max(expNeg(contrast + RegionFilter::kStepCost * kernel, kernel), kMinPermeability);
    };
    const EdgeWeights contrast = contrastOf(regions.colour);
    return {permeability(contrast.right), permeability(contrast.down)};
}

} // namespace

// An empty region counts as one pixel, so that every region has a path.
RegionFilter::RegionFilter(const Superpixels &earlier, const Superpixels &later, float kernel)
    : area_(max(earlier.area, 1.0F)), spaceLinks_(spaceLinksOf(earlier, kernel)), firstTimeLink_{0}
{
    for (int y = 0; y < area_.height(); ++y)
        for (int x = 0; x < area_.width(); ++x)
            linkInTime(earlier, later, x, y, kernel);
}

/// Only the ratios of one region's links matter, so its best gets the weight 1.
void RegionFilter::linkInTime(const Superpixels &earlier, const Superpixels &later, int x, int y,
                              float kernel)
{
    const Size lattice = later.lattice();
    const Box near = Box{x, y, x + 1, y + 1}.grown(kMotionCells).within(Box::of(lattice));
    const Colour colour = colourAt(later.colour, x, y);
    const Point centre{later.x.at(x, y), later.y.at(x, y)};
    const Point scale = later.cell() * kMotionScale;

    std::array<float, size_t{2 * kMotionCells + 1} * (2 * kMotionCells + 1)> costs{};
    size_t count = 0;
    float least = std::numeric_limits<float>::max();
    for (int row = near.top; row < near.bottom; ++row) {
        for (int column = near.left; column < near.right; ++column) {
            const float dx = (earlier.x.at(column, row) - centre.x) / scale.x;
            const float dy = (earlier.y.at(column, row) - centre.y) / scale.y;
            const float contrast = colourDistance(colourAt(earlier.colour, column, row), colour);
            costs[count] = contrast / kernel + dx * dx + dy * dy;
            least = std::min(least, costs[count++]);
        }
    }
    count = 0;
    for (int row = near.top; row < near.bottom; ++row)
        for (int column = near.left; column < near.right; ++column)
            if (const float cost = costs[count++] - least; cost < kNegligibleCost)
                timeLinks_.push_back({row * lattice.width + column, std::exp(-cost)});
    firstTimeLink_.push_back(timeLinks_.size());
}

std::span<const RegionFilter::TimeLink> RegionFilter::timeLinks(int region) const
{
    return {timeLinks_.data() + firstTimeLink_[region],
            timeLinks_.data() + firstTimeLink_[region + 1]};
}

PlaneF RegionFilter::carryNodes(const PlaneF &values) const
{
    const PermeabilityFilter filter(spaceLinks_);
    const PlaneF sums = filter(values * area_);
    const PlaneF weights = filter(area_);
    PlaneF result(values.size(), 0);
    for (int region = 0; region < result.size().area(); ++region) {
        float total = 0;
        float weight = 0;
        for (const TimeLink &link : timeLinks(region)) {
            total += link.weight * valueOf(sums, link.source);
            weight += link.weight * valueOf(weights, link.source);
        }
        valueOf(result, region) = total / weight;
    }
    return result;
}

std::vector<RegionEdge> RegionFilter::carryEdges(const std::vector<RegionEdge> &edges,
                                                 const std::vector<Adjacency> &borders) const
{
    const FilteredEdges filtered(edges, area_, spaceLinks_);
    const int regions = area_.size().area();
    std::vector<EdgeSums> partialSums(regions);
    std::vector<RegionEdge> result;
    result.reserve(borders.size());
    for (auto border = borders.begin(); border != borders.end();) {
        // The temporal step of the first end is shared by all the borders of its region.
        const int first = border->first;
        for (const TimeLink &link : timeLinks(first))
            filtered.forEachFrom(link.source, [&](int to, const EdgeSums &sums) {
                partialSums[to].add(sums, link.weight);
            });

        for (; border != borders.end() && border->first == first; ++border) {
            EdgeSums sums{kMinWeight, 0, 0};
            for (const TimeLink &link : timeLinks(border->second))
                sums.add(partialSums[link.source], link.weight);
            result.push_back(
                {first, border->second, sums.capacity / sums.weight, sums.flow / sums.weight});
        }

        const int x = first % area_.width();
        const int y = first / area_.width();
        const Box touched = Box{x, y, x + 1, y + 1}
                                .grown(kMotionCells + kLongestEdge)
                                .within(Box::of(area_.size()));
        for (int row = touched.top; row < touched.bottom; ++row)
            std::fill_n(&partialSums[row * area_.width() + touched.left], touched.width(),
                        EdgeSums{});
    }
    return result;
}

} // namespace mrf
