// SPDX-License-Identifier: MIT

#pragma once

#include "image/convert_colours.h"
#include "image/interlace.h"

// Background blur and replacement, which also remove the old background's colour from soft edges.

namespace mrf {

/// An image and its straight 8-bit alpha.
struct AlphaFrameView {
    FrameView picture;
    Component alpha;
    int depth = 8; // or 10, for planar little-endian 16-bit samples
};

// In what follows, the target has the source's depth, subsampling and colourimetry, and may share
// its memory. `wrap` is the strength of the light wrap, from 0 to 1.

/// Blurs only the background, so the subject leaves no halo. `strength` is above 0; 1 is strong.
/// With 8 bits, the target may also have other subsampling and colourimetry.
void blurBackground(const AlphaFrameView &source, float strength, const OpaqueFrameView &target,
                    float wrap = 0);

/// Removes the background's colour from soft pixels in place, for a later straight-alpha blend.
void despill(const MutableFrameView &frame, const Component &alpha, int depth);

void fillBackground(const AlphaFrameView &source, ByteColour rgb, const OpaqueFrameView &target,
                    float wrap = 0);

/// `backdrop` comes from `renderBackdrop` for the whole frame, of which `source` holds `rows`.
void replaceBackground(const AlphaFrameView &source, const Image3U8 &backdrop, PictureRows rows,
                       const OpaqueFrameView &target, float wrap = 0);

} // namespace mrf
