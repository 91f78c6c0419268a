// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "matte/tiled_alpha.h"
#include "mrf/segmentation.h"

namespace mrf {

/// Turns labels into alpha at the frame's own resolution. Only a band round the outline is soft.
/// The scene is the frame reduced by `factor`. `last` is the last frame's matte, or empty; it
/// steadies the new one, and lends it its memory.
TiledAlpha softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                     TiledAlpha last);

} // namespace mrf
