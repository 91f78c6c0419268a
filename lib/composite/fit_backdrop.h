// SPDX-License-Identifier: MIT

#pragma once

#include "composite/encode_colour.h"
#include "image/orientation.h"
#include "image/samples.h"
#include "io/bitmap.h"

namespace mrf {

/// How a frame is shown.
struct Presentation {
    double pixelAspect = 1;
    Orientation orientation;

    bool operator==(const Presentation &) const = default;
};

/// All that a backdrop must know of the frames that it stands in.
struct BackdropFormat {
    BackdropFormat(const MutableFrameView &canvas, int depth, Presentation presentation);

    std::array<Size, 3> components; // in samples; the first is the frame's size
    Colourimetry colourimetry;
    int depth;
    Presentation presentation;

    /// The frame as it is shown: upright, and in square pixels.
    Size displayed() const;
    bool operator==(const BackdropFormat &) const = default;
};

struct Backdrop {
    Image3U8 samples; // as `replaceBackground` takes them
    Image3U8 alpha;   // for each sample; empty if the picture is opaque

    /// The samples, with `rgb` showing through the transparent parts.
    Image3U8 over(ByteColour rgb, const BackdropFormat &format) const;
};

/// The largest centred part of an image that has this aspect ratio.
Box centreCrop(Size image, double aspect);

/// Scales and centre-crops an image to cover the frame, and orients it so that it is upright when
/// the frame is displayed.
Backdrop fitBackdrop(const Bitmap &image, const BackdropFormat &format);

} // namespace mrf
