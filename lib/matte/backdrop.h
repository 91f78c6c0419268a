// SPDX-License-Identifier: MIT

#pragma once

#include "image/interlace.h"
#include "matte/canvas.h"
#include "matte/encode_colour.h"

// Putting something else behind a subject. Soft edges are cleared of the old room's colour on the
// way.

namespace mrf {

/// A picture and its straight 8-bit alpha.
struct Shot {
    FrameView picture;
    Component alpha;
    int depth = 8; // or 10, for planar little-endian 16-bit samples
};

/// Where a shot goes. It has the shot's depth, subsampling and colourimetry, and may hold its
/// picture.
struct OpaqueCanvas {
    Canvas canvas;
    WritableComponent spare; // alpha or padding that is to be 255, if its data is not null
};

/// Blurs the room by itself, so that the subject casts no halo. `strength` is above 0, and 1 is a
/// strong blur.
void blurBackground(const Shot &shot, float strength, const OpaqueCanvas &target);

void fillBackground(const Shot &shot, ByteColour rgb, const OpaqueCanvas &target);

/// `backdrop` comes from `fitBackdrop`, for the frame of which the shot has these `rows`.
void replaceBackground(const Shot &shot, const BytePicture &backdrop, PictureRows rows,
                       const OpaqueCanvas &target);

} // namespace mrf
