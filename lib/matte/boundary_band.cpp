// SPDX-License-Identifier: MIT

#include "matte/boundary_band.h"

#include "matte/separable_filter.h"

namespace mrf {
namespace {

template <typename Combine>
PlaneU8 combined(PlaneU8 first, const PlaneU8 &second, Combine combine)
{
    std::transform(first.data(), first.data() + first.paddedCount(), second.data(), first.data(),
                   combine);
    return first;
}

/// The greater of the horizontal and the vertical filter's results.
template <typename Taps>
PlaneU8 filterCross(const PlaneU8 &source, Taps taps)
{
    return combined(filter(source, 1, 0, taps), filter(source, 0, 1, taps),
                    [](uint8_t a, uint8_t b) { return std::max(a, b); });
}

} // namespace

BoundaryBand boundaryBandOf(const PlaneU8 &labels, int radius)
{
    // Each dilation adds 1 to the pixels that it covers, so this falls from the radius to 0.
    PlaneU8 covered = filterCross(labels, [](uint8_t before, uint8_t centre, uint8_t after) {
        return static_cast<uint8_t>((before ^ centre) | (after ^ centre));
    });
    PlaneU8 proximity = covered;
    for (int distance = 2; distance <= radius; ++distance) {
        covered =
            distance % 3 == 2 ? filterSquare(covered, 1, kDilate) : filterCross(covered, kDilate);
        proximity = combined(std::move(proximity), covered, std::plus<uint8_t>());
    }
    ActivePixels pixels(proximity);
    PlaneF distance = pixels.packEach([&](int x, int y) {
        return (radius + 1 - proximity.at(x, y)) * (2 * labels.at(x, y) - 1);
    });
    return {std::move(pixels), std::move(distance)};
}

} // namespace mrf
