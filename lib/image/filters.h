// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

PlaneF transpose(const PlaneF &plane);

/// Swaps left and right, in place.
template <typename T>
void mirror(Plane<T> &plane)
{
    for (int y = 0; y < plane.height(); ++y)
        std::reverse(plane.row(y), plane.row(y) + plane.width());
}

/// The 3x3 binomial blur.
PlaneF blur3x3(const PlaneF &plane);

/// A separable recursive blur that decays by 1/e every `radius` pixels. The border is replicated.
PlaneF exponentialBlur(const PlaneF &plane, float radius);

/// The L1 distance to the nearest pixel above 0.5, up to `maxDistance`, by separable scans.
PlaneF distanceTransformL1(const PlaneF &mask, float maxDistance);

/// A two-way recursive filter: each pixel becomes the sum of its column, each term multiplied by
/// the edge weights on the path to it. weights(x, y) joins rows y and y + 1.
PlaneF recursiveFilterY(const PlaneF &plane, const PlaneF &weights);

} // namespace mrf
