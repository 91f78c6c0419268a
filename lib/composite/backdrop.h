// SPDX-License-Identifier: MIT

#pragma once

#include "composite/encode_colour.h"
#include "image/interlace.h"
#include "image/samples.h"

// Putting something else behind a subject. Soft edges are cleared of the old room's colour on the
// way.

namespace mrf {

/// A picture and its straight 8-bit alpha.
struct AlphaFrameView {
    FrameView picture;
    Component alpha;
    int depth = 8; // or 10, for planar little-endian 16-bit samples
};

/// Where a shot goes. It has the shot's depth, subsampling and colourimetry, and may hold its
/// picture.
struct OpaqueFrameView {
    MutableFrameView canvas;
    WritableComponent alphaOrPadding; // alpha or padding that is to be 255, if its data is not null
};

/// Blurs the room by itself, so that the subject casts no halo. `strength` is above 0, and 1 is a
/// strong blur.
void blurBackground(const AlphaFrameView &shot, float strength, const OpaqueFrameView &target);

void fillBackground(const AlphaFrameView &shot, ByteColour rgb, const OpaqueFrameView &target);

/// `backdrop` comes from `fitBackdrop`, for the frame of which the shot has these `rows`.
void replaceBackground(const AlphaFrameView &shot, const Image3U8 &backdrop, PictureRows rows,
                       const OpaqueFrameView &target);

} // namespace mrf
