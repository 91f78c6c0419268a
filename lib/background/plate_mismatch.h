// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// How far a picture is from the plate, in units of the colour distance that is forgiven. That is
/// `tolerance` on a bare wall, and more at edges and in shadows.
PlaneF mismatchOf(const Image3F &picture, const Image3F &plate, float tolerance);

} // namespace mrf
