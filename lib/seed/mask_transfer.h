// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Moves a mask of any size to the next frame across a change of camera mode, by image
/// registration. The result is all zero if the frames show different pictures.
PlaneU8 transferMask(const PlaneU8 &mask, const Image3U8 &from, const Image3U8 &to);

} // namespace mrf
