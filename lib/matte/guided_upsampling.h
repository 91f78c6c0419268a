// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "matte/matting_network.h"
#include "matte/tiled_alpha.h"

namespace mrf {

/// The coarse image on which a LinearAlpha was estimated.
struct CoarseImage {
    Roi view;              // in frame pixels; alpha is 0 outside it
    const PlaneU8 &labels; // 0 or 1; they decide alpha outside the band
    const ActivePixels &band;
    const Image3F &colours; // packed on the band
};

/// Interpolates the linear functions bilinearly, and evaluates them on the frame's own colours, as
/// the fast guided filter does (He and Sun, 2015). `last` is the previous matte or empty.
TiledAlpha upsampleAlpha(const FrameView &frame, const CoarseImage &coarse, LinearAlpha linear,
                         TiledAlpha last);

} // namespace mrf
