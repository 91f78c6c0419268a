// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// The colour distance from an image to the plate, divided by the tolerated distance. That is
/// `tolerance` in flat areas, and more at edges and in shadows.
PlaneF mismatchOf(const Image3F &image, const Image3F &plate, float tolerance);

} // namespace mrf
