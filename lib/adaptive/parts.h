// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Clears the parts of `labels` that cannot be the subject's: those that appear where it was not
/// `expected`, and those that lie on somebody else. `present` is 1 where something stands before
/// the plate, or empty.
void dropStrayParts(Field &labels, const Field &expected, const Field &present);

/// The number of separate parts, specks aside.
int countParts(const Field &labels);

} // namespace mrf
