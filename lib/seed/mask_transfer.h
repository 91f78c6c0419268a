// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Moves a mask of any size from one frame to the next across a change of camera mode. The result
/// marks nothing if the new frame has another shape and shows another view.
PlaneU8 transferMask(const PlaneU8 &mask, const Image3U8 &from, const Image3U8 &to);

} // namespace mrf
