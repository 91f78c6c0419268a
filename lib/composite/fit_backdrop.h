// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"
#include "io/bitmap.h"

namespace mrf {

/// The transform that makes a stored frame upright: first the transposition, then the flips.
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

/// Converts an image to the sample format of `canvas`. It is scaled and centre-cropped to cover the
/// frame, and oriented so that it is upright when the frame is displayed.
Image3U8 fitBackdrop(const Bitmap &image, const MutableFrameView &canvas, int depth,
                     const Presentation &presentation);

} // namespace mrf
