// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"
#include "io/bitmap.h"

namespace mrf {

/// What makes a stored frame upright: first the transposition, then the flips.
struct Orientation {
    bool transpose = false;
    bool flipX = false;
    bool flipY = false;

    bool operator==(const Orientation &) const = default;
};

/// How a frame is shown.
struct Presentation {
    double pixelAspect = 1;
    Orientation orientation;
};

/// The bytes of a picture in the canvas's own samples, scaled and cropped about its centre so that
/// it covers the frame, and stands upright when the frame does.
Image3U8 fitBackdrop(const Bitmap &picture, const MutableFrameView &canvas, int depth,
                     const Presentation &presentation);

} // namespace mrf
