// SPDX-License-Identifier: MIT

#include "flow/dis_flow.h"

#include <optional>

#include "base/thread_pool.h"
#include "flow/patch_matcher.h"
#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

constexpr int kPatchSpacing = kPatchSize / 2;
// A pyramid level smaller than this has too little detail to match.
constexpr int kMinLevelSide = 12;
// Candidates closer than this converge to the same minimum, so only one is tried.
constexpr float kMinCandidateGap = 0.75F;
// A candidate must lower the cost by this ratio, or noise scatters the flow in untextured areas.
constexpr float kMaxCostRatio = 0.9F;
// A match this good is at the level of noise, and is not refined.
constexpr float kNoiseCost = 1.5F;
// This many rows of patches take several times as long as handing them to another thread.
constexpr int kBandRows = 4;

using Match = PatchMatcher::Match;

/// The matches of one level's overlapping patches.
class PatchGrid {
public:
    explicit PatchGrid(Size image)
        : size_(image), matches_({count(image.width), count(image.height)})
    {
    }

    int columns() const { return matches_.width(); }
    int rows() const { return matches_.height(); }
    Match &at(int column, int row) { return matches_.at(column, row); }

    Point shiftNear(int column, int row) const
    {
        return matches_.clampedRow(row)[std::clamp(column, 0, columns() - 1)].shift;
    }

    PatchMatcher::Corner corner(int column, int row) const
    {
        return {std::min(column * kPatchSpacing, size_.width - kPatchSize),
                std::min(row * kPatchSpacing, size_.height - kPatchSize)};
    }

private:
    static int count(int pixels)
    {
        return (pixels - kPatchSize + kPatchSpacing - 1) / kPatchSpacing + 1;
    }

    Size size_;
    Plane<Match> matches_;
};

/// Returns whether `shift` replaced the best match so far.
bool tryShift(const PatchMatcher &matcher, PatchMatcher::Corner corner, Point shift, Match &best)
{
    const Point gap = shift - best.shift;
    if (std::abs(gap.x) + std::abs(gap.y) < kMinCandidateGap || best.cost < kNoiseCost)
        return false;
    const float cost = matcher.cost(corner, shift);
    if (cost >= kMaxCostRatio * best.cost)
        return false;
    best = {shift, cost};
    return true;
}

/// Visits each patch after those to its left and above it. The right half of the grid lags the left
/// by one band of rows (a wavefront), so two threads can share the work.
template <typename Visit>
void sweep(const PatchGrid &grid, const Visit &visit)
{
    const auto visitBand = [&](int top, int left, int right) {
        for (int row = std::max(top, 0); row < std::min(top + kBandRows, grid.rows()); ++row)
            for (int column = left; column < right; ++column)
                visit(column, row);
    };
    const int middle = grid.columns() / 2;
    for (int top = 0; top < grid.rows() + kBandRows; top += kBandRows)
        parallelInvoke([&] { visitBand(top, 0, middle); },
                       [&] { visitBand(top - kBandRows, middle, grid.columns()); });
}

void searchForwards(const PatchMatcher &matcher, const PatchGrid *coarser,
                    std::span<const Point> hints, float scale, PatchGrid &grid)
{
    sweep(grid, [&](int column, int row) {
        const auto corner = grid.corner(column, row);
        const Point start =
            coarser ? coarser->shiftNear((column - 1) / 2, (row - 1) / 2) * 2 : Point{};
        Match best{start, matcher.cost(corner, start)};
        if (column > 0)
            tryShift(matcher, corner, grid.at(column - 1, row).shift, best);
        if (row > 0)
            tryShift(matcher, corner, grid.at(column, row - 1).shift, best);
        // A good hint propagates to the neighbours, so every fourth patch is enough.
        if (column % 2 == 0 && row % 2 == 0)
            for (const Point hint : hints)
                tryShift(matcher, corner, hint * scale, best);
        grid.at(column, row) = best.cost < kNoiseCost ? best : matcher.refine(corner, best);
    });
}

void searchBackwards(const PatchMatcher &matcher, PatchGrid &grid)
{
    sweep(grid, [&](int fromEnd, int fromBottom) {
        const int column = grid.columns() - 1 - fromEnd;
        const int row = grid.rows() - 1 - fromBottom;
        const auto corner = grid.corner(column, row);
        Match &best = grid.at(column, row);
        const bool fromRight = tryShift(matcher, corner, grid.shiftNear(column + 1, row), best);
        const bool fromBelow = tryShift(matcher, corner, grid.shiftNear(column, row + 1), best);
        if (fromRight || fromBelow)
            best = matcher.refine(corner, best);
    });
}

Flow densify(const PatchMatcher &matcher, const PatchGrid &grid, Size size)
{
    Flow total{PlaneF(size, 0), PlaneF(size, 0)};
    PlaneF weights(size, 0);
    // Alternate columns do not overlap, so a patch need not wait for the previous one's stores.
    for (int row = 0; row < grid.rows(); ++row)
        for (const int first : {0, 1})
            for (int column = first; column < grid.columns(); column += 2)
                matcher.vote(grid.corner(column, row), grid.shiftNear(column, row), total, weights);
    return {std::move(total.x) / weights, std::move(total.y) / weights};
}

} // namespace

Pyramid buildPyramid(Image3F image)
{
    Pyramid pyramid;
    pyramid.push_back(std::move(image));
    for (;;) {
        const Roi half = Roi::covering(pyramid.back()[0].size(), 2);
        if (std::min(half.size.width, half.size.height) < kMinLevelSide)
            return pyramid;
        pyramid.push_back(cropResize(pyramid.back(), half));
    }
}

Flow estimateFlow(const Pyramid &from, const Pyramid &to, std::span<const Point> hints)
{
    const Size size = from[0][0].size();
    if (std::min(size.width, size.height) < kPatchSize)
        return {PlaneF(size, 0), PlaneF(size, 0)};

    std::optional<PatchGrid> coarser;
    for (size_t level = from.size() - 1;; --level) {
        const Size levelSize = from[level][0].size();
        const float scale = 1 / static_cast<float>(1 << level);
        const PatchMatcher matcher(from[level], to[level]);
        PatchGrid grid(levelSize);
        searchForwards(matcher, coarser ? &*coarser : nullptr, hints, scale, grid);
        searchBackwards(matcher, grid);
        if (level == 0)
            return densify(matcher, grid, levelSize);
        coarser = std::move(grid);
    }
}

} // namespace mrf
