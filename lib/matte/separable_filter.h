// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// Separable three-tap filters on bytes, in loops that the compiler vectorises.

namespace mrf {

inline constexpr auto kBlur = [](uint8_t before, uint8_t centre, uint8_t after) {
    return static_cast<uint8_t>((before + 2 * centre + after + 2) >> 2);
};
inline constexpr auto kDilate = [](uint8_t before, uint8_t centre, uint8_t after) {
    return std::max(std::max(before, after), centre);
};
inline constexpr auto kErode = [](uint8_t before, uint8_t centre, uint8_t after) {
    return std::min(std::min(before, after), centre);
};

/// Combines each sample with the two at (dx, dy) to either side. The border is replicated.
template <typename Taps>
PlaneU8 filter(const PlaneU8 &source, int dx, int dy, Taps taps)
{
    PlaneU8 result(source.size());
    const int width = source.width();
    const int begin = std::min(dx, width);
    const int end = std::max(width - dx, begin);
    for (int y = 0; y < source.height(); ++y) {
        const uint8_t *before = source.clampedRow(y - dy);
        const uint8_t *centre = source.row(y);
        const uint8_t *after = source.clampedRow(y + dy);
        uint8_t *out = result.row(y);
        for (int x = 0; x < begin; ++x)
            out[x] = taps(before[0], centre[x], after[std::min(x + dx, width - 1)]);
        for (int x = begin; x < end; ++x)
            out[x] = taps(before[x - dx], centre[x], after[x + dx]);
        for (int x = end; x < width; ++x)
            out[x] = taps(before[x - dx], centre[x], after[width - 1]);
    }
    return result;
}

template <typename Taps>
PlaneU8 filterSquare(const PlaneU8 &source, int gap, Taps taps)
{
    return filter(filter(source, gap, 0, taps), 0, gap, taps);
}

/// Covers a larger radius by repeated filtering with growing gaps between the taps (à trous).
template <typename Taps>
PlaneU8 cascade(PlaneU8 plane, int dx, int dy, int radius, Taps taps)
{
    for (int covered = 0; covered < radius;) {
        const int gap = std::min(covered + 1, radius - covered);
        plane = filter(plane, dx * gap, dy * gap, taps);
        covered += gap;
    }
    return plane;
}

} // namespace mrf
