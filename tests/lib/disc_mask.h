// SPDX-License-Identifier: MIT

// The disc that make_masks.py saves, and helpers to compare masks with it.

#pragma once

#include <cmath>
#include <functional>

#include "image/plane.h"

namespace mrf::test {

constexpr Size kDiscFrame{128, 96};

inline PlaneU8 bytesOf(Size size, const std::function<int(int, int)> &value)
{
    PlaneU8 plane(size, 0);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            plane.at(x, y) = static_cast<uint8_t>(value(x, y));
    return plane;
}

inline int countOf(Size size, const std::function<bool(int, int)> &holds)
{
    int count = 0;
    for (int i = 0; i < size.area(); ++i)
        count += holds(i % size.width, i / size.width);
    return count;
}

/// How far a pixel is outside the disc.
inline double outside(int x, int y)
{
    return std::hypot(x + 0.5 - 40, y + 0.5 - 48) - 20;
}

inline PlaneU8 disc()
{
    return bytesOf(kDiscFrame, [](int x, int y) { return outside(x, y) < 0 ? 255 : 0; });
}

} // namespace mrf::test
