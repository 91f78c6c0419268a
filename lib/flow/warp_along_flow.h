// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

namespace mrf {

/// Moves a picture of any size, which belongs to the first of some scenes, along the optical flow
/// to the last.
PlaneU8 warpAlongFlow(const PlaneU8 &picture, std::span<const Image3U8 *const> frames);

} // namespace mrf
