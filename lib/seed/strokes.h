// SPDX-License-Identifier: MIT

#pragma once

#include "seed/decode/bitmap.h"
#include "seed/marks.h"

namespace mrf {

/// The green and red strokes of a picture, as Marks::painting. Empty if it has none.
BytePlane paintingOf(const Bitmap &picture);

/// A segmenter's opinion. It is read as a mask is, except that grey is doubt and not a label.
BytePlane opinionOf(const Bitmap &picture);

} // namespace mrf
