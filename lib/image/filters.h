// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

PlaneF transpose(const PlaneF &field);

/// The 3x3 binomial blur.
PlaneF blur3x3(const PlaneF &field);

/// The greatest of each pixel's four neighbours, less the pixel. The border repeats.
PlaneF dilationResidual(const PlaneF &field);

/// A blur whose weights fall by 1/e every `radius` pixels along each axis. The border repeats.
PlaneF exponentialBlur(const PlaneF &field, float radius);

/// The city-block distance to the nearest pixel above one half, up to `farthest`.
PlaneF distanceTransformL1(const PlaneF &mask, float farthest);

/// Each pixel becomes the sum of its column, weighed by the product of the links on the way.
/// links(x, y) joins rows y and y + 1.
PlaneF recursiveFilterY(const PlaneF &field, const PlaneF &links);

} // namespace mrf
