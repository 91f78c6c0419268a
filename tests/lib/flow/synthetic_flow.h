// SPDX-License-Identifier: MIT

// Textures and flow fields with known motion.

#pragma once

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/warp.h"
#include "support.h"

namespace mrf::test {

using Motion = std::function<Point(int x, int y)>;

/// Detail at several scales, as in a photograph.
inline Image3F texture(Random &random, Size size)
{
    const auto channel = [&](float contrast) {
        const PlaneF noise = random.floats(size, -contrast, contrast);
        return blur3x3(blur3x3(noise)) + exponentialBlur(noise, 3) * 3.0F + 128.0F;
    };
    return {channel(120), channel(30), channel(30)};
}

inline Flow flowOf(Size size, const Motion &motion)
{
    return {floatsOf(size, [&](int x, int y) { return motion(x, y).x; }),
            floatsOf(size, [&](int x, int y) { return motion(x, y).y; })};
}

/// The image from which `motion` leads to `to`.
inline Image3F before(const Image3F &to, const Motion &motion)
{
    return Warp(flowOf(to[0].size(), motion))(to);
}

inline Motion shiftBy(Point shift)
{
    return [shift](int, int) { return shift; };
}

inline double meanError(const Flow &flow, const Motion &motion, const Box &box)
{
    double total = 0;
    for (int y = box.top; y < box.bottom; ++y)
        for (int x = box.left; x < box.right; ++x)
            total += (flow.at(x, y) - motion(x, y)).length();
    return total / box.size().area();
}

constexpr Size kFrameSize{131, 97};

} // namespace mrf::test
