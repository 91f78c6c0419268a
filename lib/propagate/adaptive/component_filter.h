// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Clears the parts of `labels` that cannot be the subject's: those that appear where it was not
/// `expected`, and those that lie on somebody else. `present` is 1 where something stands before
/// the plate, or empty.
void dropStrayComponents(PlaneF &labels, const PlaneF &warpedMask, const PlaneF &present);

/// The number of separate parts, specks aside.
int countComponents(const PlaneF &labels);

} // namespace mrf
