// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "image/stroke.h"
#include "io/bitmap.h"

namespace mrf {

/// The green and red strokes of a picture, as Marks::painting. Empty if it has none.
PlaneU8 strokeMaskOf(const Bitmap &picture);

} // namespace mrf
