// SPDX-License-Identifier: MIT

#include "plate/plate_edges.h"

#include "image/arithmetic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plate/plate_edges.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

// An edge matches if it keeps this fraction of its contrast, and its direction to this cos².
constexpr float kMinContrastFraction = 0.3F;
constexpr float kMinCosineSquared = 0.7F;

/// Counts the matching edges for each shift. Element (0, 0) of `counts` is the shift (left, top).
void countEdgesKernel(const PlaneU8 &luma, std::span<const PlateEdge> edges, int left, int top,
                      PlaneF &counts)
{
    const ptrdiff_t stride = luma.stride();
    const auto [width, height] = counts.size();
    for (const auto &[column, row, gradient] : edges) {
        const auto gx = splat(gradient.x);
        const auto gy = splat(gradient.y);
        const float squaredNorm = gradient.x * gradient.x + gradient.y * gradient.y;
        for (int y = 0; y < height; ++y) {
            const uint8_t *at = &luma.at(column + left, row + top + y);
            float *count = counts.row(y);
            for (int x = 0; x < width; x += laneCount()) {
                // Both are twice the gradient.
                const auto dx = load(at + x + 1) - load(at + x - 1);
                const auto dy = load(at + x + stride) - load(at + x - stride);
                const auto along = hn::MulAdd(dx, gx, dy * gy);
                const auto found = hn::And(along > splat(2 * kMinContrastFraction * squaredNorm),
                                           along * along > splat(kMinCosineSquared * squaredNorm) *
                                                               hn::MulAdd(dx, dx, dy * dy));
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

PlaneF matchingEdges(const PlaneU8 &luma, std::span<const PlateEdge> edges, const Box &shifts)
{
    PlaneF counts(shifts.size(), 0);
    HWY_DYNAMIC_DISPATCH(countEdgesKernel)(luma, edges, shifts.left, shifts.top, counts);
    return std::move(counts) / static_cast<float>(edges.size());
}

} // namespace mrf
#endif
