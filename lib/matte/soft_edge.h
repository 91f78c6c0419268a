// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "matte/tiled_alpha.h"
#include "mrf/segmentation.h"

namespace mrf {

/// Alpha matting at full resolution, by projection on the foreground-background colour line in a
/// trimap band around the labels' boundary. `factor` is the working frame's downscale factor.
/// `last`, the previous matte or empty, is used for temporal smoothing, and its memory is reused.
TiledAlpha softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                     TiledAlpha last);

} // namespace mrf
