// SPDX-License-Identifier: MIT

#pragma once

#include "decode/bitmap.h"
#include "seed/marks.h"

namespace mrf {

/// The green and red strokes of a picture, as Marks::painting. Empty if it has none.
BytePlane paintingOf(const Bitmap &picture);

} // namespace mrf
