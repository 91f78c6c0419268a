// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "io/bitmap.h"

namespace mrf {

/// The label of each pixel that `mask`, the image's own, marks, and 0 for the others. A label is a
/// palette index or a grey level, or for other colours a number in the order of their luma. The
/// result is empty unless the image is a label map.
PlaneU8 labelsOf(const Bitmap &image, const PlaneU8 &mask);

} // namespace mrf
