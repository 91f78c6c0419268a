// SPDX-License-Identifier: MIT

// Synthetic frames for the tests of the classic method.

#pragma once

#include "image/arithmetic.h"
#include "propagate/classic/superpixels.h"
#include "support.h"

namespace mrf::test {

constexpr Size kDiscImage{120, 90};

inline PlaneF discAt(double left)
{
    return floatsOf(kDiscImage, [&](int x, int y) { return std::hypot(x - left, y - 45) < 16; });
}

/// A red subject on a shaded grey background, with noise.
inline Image3U8 imageOf(const PlaneF &subject, Random &random)
{
    const auto channel = [&](float inside, float outside, float slope) {
        return toBytes(floatsOf(subject.size(), [&](int x, int y) {
            return (subject.at(x, y) > 0 ? inside : outside + slope * static_cast<float>(y)) +
                   random.real(-3, 3);
        }));
    };
    return {channel(90, 100, 0.7F), channel(100, 128, 0), channel(190, 128, 0)};
}

inline Image3U8 noise(Random &random, Size size)
{
    return {random.bytes(size), random.bytes(size), random.bytes(size)};
}

inline PlaneF regionOfEachPixel(const Superpixels &regions)
{
    const Size lattice = regions.lattice();
    return paint(regions, floatsOf(lattice, [&](int x, int y) { return y * lattice.width + x; }),
                 Box::of(regions.size));
}

} // namespace mrf::test
