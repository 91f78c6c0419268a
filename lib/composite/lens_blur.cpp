// SPDX-License-Identifier: MIT

#include "composite/lens_blur.h"

#include <vector>

#include "composite/composite.h"
#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "composite/lens_blur.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Each tap is an offset into `source`, which is larger than the result, and a weight.
void convolveKernel(const PlaneF &source, const std::vector<std::pair<ptrdiff_t, float>> &taps,
                    PlaneF &result)
{
    for (int y = 0; y < result.height(); ++y) {
        for (int x = 0; x < result.width(); x += laneCount()) {
            const float *in = source.row(y) + x;
            auto total = splat(0);
            for (const auto &[offset, weight] : taps)
                total = hn::MulAdd(load(in + offset), splat(weight), total);
            store(total, result.row(y) + x);
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {
namespace {

HWY_EXPORT(convolveKernel);

// A wider blur is done on cells of several samples, so that its radius in cells stays within this.
constexpr int kReach = 3;

/// The ellipse has a soft rim, so that it grows smoothly from nothing.
std::vector<std::pair<ptrdiff_t, float>> tapsOf(Point radii, ptrdiff_t stride)
{
    std::vector<std::pair<ptrdiff_t, float>> taps;
    float total = 0;
    for (int y = -kReach; y <= kReach; ++y) {
        for (int x = -kReach; x <= kReach; ++x) {
            const Point at{static_cast<float>(x), static_cast<float>(y)};
            const float outward = Point{at.x / radii.x, at.y / radii.y}.length();
            const float weight =
                outward <= 1 ? 1 : 1 - at.length() * (1 - 1 / outward); // by the distance outside
            if (weight > 0) {
                taps.emplace_back((y + kReach) * stride + x + kReach, weight);
                total += weight;
            }
        }
    }
    for (auto &tap : taps)
        tap.second /= total;
    return taps;
}

} // namespace

PlaneU8 lensBlur(const PlaneU8 &bytes, int depth, Point radii)
{
    const Size samples{bytes.width() / bytesPerSample(depth), bytes.height()};
    const auto cellFor = [](float radius, int most) {
        return static_cast<int>(std::clamp<float>(std::ceil(radius / kReach), 1, most));
    };
    const Size cell{cellFor(radii.x, samples.width), cellFor(radii.y, samples.height)};
    PlaneF grid({(samples.width + cell.width - 1) / cell.width,
                 (samples.height + cell.height - 1) / cell.height});
    for (int y = 0, top = 0; y < grid.height(); ++y, top += cell.height)
        averageCells(fromRow(viewOf(bytes), top),
                     {samples.width, std::min(cell.height, samples.height - top)}, depth,
                     cell.width, grid.row(y));
    const PlaneF source = padded(grid, kReach);
    // Averaging and upsampling blur too. Taking their variance off keeps the width from jumping.
    const auto inCells = [](float radius, int side) {
        const auto width = static_cast<float>(side);
        const float squared = (radius + 0.5F) * (radius + 0.5F) - (width * width - 1);
        return std::max(std::sqrt(std::max(squared, 0.0F)) / width - 0.5F, 1e-6F);
    };
    const auto taps =
        tapsOf({inCells(radii.x, cell.width), inCells(radii.y, cell.height)}, source.stride());
    HWY_DYNAMIC_DISPATCH(convolveKernel)(source, taps, grid);
    return GridUpsampler(grid, cell, samples.width, depth).strip(0, samples.height);
}

} // namespace mrf
#endif
