// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Y, U and V.
using Colour = std::array<float, 3>;

template <typename T>
Colour colourAt(const std::array<Plane<T>, 3> &image, int x, int y)
{
    return {static_cast<float>(image[0].at(x, y)), static_cast<float>(image[1].at(x, y)),
            static_cast<float>(image[2].at(x, y))};
}

/// The same metric as the colourDistance for images, for one pair of colours.
inline float colourDistance(const Colour &a, const Colour &b)
{
    return std::abs(a[0] - b[0]) + 2 * (std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]));
}

} // namespace mrf
