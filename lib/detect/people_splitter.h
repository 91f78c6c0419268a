// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "image/plane.h"

namespace mrf {

/// Returns the largest face within a box, or an empty box.
using FaceSearch = std::function<Box(const Box &)>;

/// Separates people who overlap in an upright probability map, by a line of zeros. The outline must
/// dip between their heads. Somebody much smaller, further back, must also have a face, since a
/// raised hand has the same outline. People of one size are separated only with `equalsToo`.
void splitPeople(PlaneF &probability, const Image3U8 &image, const FaceSearch &findFace,
                 bool equalsToo);

} // namespace mrf
