// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Clears the connected components of `labels` that `warpedMask` does not support, and those that
/// lie on a distractor. `foreground` is 1 where the frame differs from the plate, and is empty if
/// there is no plate.
void dropStrayComponents(PlaneF &labels, const PlaneF &warpedMask, const PlaneF &foreground);

/// The number of connected components, not counting very small ones.
int countComponents(const PlaneF &labels);

} // namespace mrf
