// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "image/stroke.h"
#include "io/bitmap.h"

namespace mrf {

/// The green and red strokes of an image, as for SeedInput::strokeMask. Empty if it has none.
PlaneU8 strokeMaskOf(const Bitmap &image);

} // namespace mrf
