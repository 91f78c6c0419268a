// SPDX-License-Identifier: MIT

#include "background/plate_edges.h"

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "background/plate_edges.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// An edge is in place with this share of its contrast, and this squared cosine to its direction.
constexpr float kFaintestEdge = 0.3F;
constexpr float kAligned = 0.7F;

/// Counts, for each place in `counts`, the edges that show that far from (left, top).
void countEdgesKernel(const PlaneU8 &luma, std::span<const PlateEdge> edges, int left, int top,
                      PlaneF &counts)
{
    const ptrdiff_t stride = luma.stride();
    const auto [width, height] = counts.size();
    for (const auto &[column, row, gradient] : edges) {
        const auto gx = splat(gradient.x);
        const auto gy = splat(gradient.y);
        const float own = gradient.x * gradient.x + gradient.y * gradient.y;
        for (int y = 0; y < height; ++y) {
            const uint8_t *at = &luma.at(column + left, row + top + y);
            float *count = counts.row(y);
            for (int x = 0; x < width; x += laneCount()) {
                // Both are twice the gradient.
                const auto dx = load(at + x + 1) - load(at + x - 1);
                const auto dy = load(at + x + stride) - load(at + x - stride);
                const auto along = hn::MulAdd(dx, gx, dy * gy);
                const auto found =
                    hn::And(along > splat(2 * kFaintestEdge * own),
                            along * along > splat(kAligned * own) * hn::MulAdd(dx, dx, dy * dy));
                store(load(count + x) + hn::IfThenElseZero(found, splat(1)), count + x);
            }
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(countEdgesKernel);

PlaneF matchingEdges(const PlaneU8 &luma, std::span<const PlateEdge> edges, const Box &moves)
{
    PlaneF counts(moves.size(), 0);
    HWY_DYNAMIC_DISPATCH(countEdgesKernel)(luma, edges, moves.left, moves.top, counts);
    return std::move(counts) / static_cast<float>(edges.size());
}

} // namespace mrf
#endif
