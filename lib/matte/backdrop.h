// SPDX-License-Identifier: MIT

#pragma once

#include "decode/bitmap.h"
#include "matte/canvas.h"

// Putting something else behind a subject. Soft edges are cleared of the old room's colour on the
// way.

namespace mrf {

/// A picture and its straight alpha. Chroma must be subsampled alike in both directions.
struct Shot {
    FrameView picture;
    Component alpha;
};

/// Where a shot goes. It has the shot's subsampling and colourimetry, and may hold its picture.
struct OpaqueCanvas {
    Canvas canvas;
    WritableComponent spare; // alpha or padding that is to be 255, if its data is not null
};

/// Blurs the room by itself, so that the subject casts no halo. `strength` is above 0, up to 1.
void blurBackground(const Shot &shot, float strength, const OpaqueCanvas &target);

void fillBackground(const Shot &shot, ByteColour rgb, const OpaqueCanvas &target);

/// `backdrop` comes from `fitBackdrop`, for a canvas like this one.
void replaceBackground(const Shot &shot, const BytePicture &backdrop, const OpaqueCanvas &target);

/// A picture in the canvas's own samples, scaled and cropped about its centre to cover it.
BytePicture fitBackdrop(const Bitmap &picture, const Canvas &canvas, double pixelAspect);

} // namespace mrf
