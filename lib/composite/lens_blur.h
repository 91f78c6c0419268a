// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Averages over an ellipse, as a lens that is out of focus does. The plane holds the bytes of
/// samples of `depth` bits, and its border is replicated. The cost does not grow with the radii.
PlaneU8 lensBlur(const PlaneU8 &bytes, int depth, Point radii);

} // namespace mrf
