// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

Field transpose(const Field &field);

/// The 3x3 binomial blur.
Field smooth(const Field &field);

/// The greatest of each pixel's four neighbours, less the pixel. The border repeats.
Field steepestRise(const Field &field);

/// A blur whose weights fall by 1/e every `radius` pixels along each axis. The border repeats.
Field spread(const Field &field, float radius);

/// The city-block distance to the nearest pixel above one half, up to `farthest`.
Field distanceTo(const Field &mask, float farthest);

/// Each pixel becomes the sum of its column, weighed by the product of the links on the way.
/// links(x, y) joins rows y and y + 1.
Field sweepColumns(const Field &field, const Field &links);

} // namespace mrf
