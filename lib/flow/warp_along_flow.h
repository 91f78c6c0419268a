// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

namespace mrf {

/// Warps an image of any size from the first working frame to the last, by chained optical flow.
PlaneU8 warpAlongFlow(const PlaneU8 &image, std::span<const Image3U8 *const> frames);

} // namespace mrf
