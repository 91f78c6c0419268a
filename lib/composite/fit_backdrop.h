// SPDX-License-Identifier: MIT

#pragma once

#include "image/convert_colours.h"
#include "image/orientation.h"
#include "io/bitmap.h"

namespace mrf {

/// How a frame is shown.
struct Presentation {
    double pixelAspect = 1;
    Orientation orientation;

    bool operator==(const Presentation &) const = default;
};

enum class Fit { Cover, Contain };

/// All that a backdrop must know of the frames that it stands in.
struct BackdropFormat {
    BackdropFormat(const MutableFrameView &canvas, int depth, Presentation presentation);

    Size size;
    int shiftX; // of chroma
    int shiftY;
    Colourimetry colourimetry;
    int depth;
    Presentation presentation;

    /// The frame as it is shown: upright, and in square pixels.
    Size displayed() const;
    bool operator==(const BackdropFormat &) const = default;
};

/// Where an image goes, so that it is centred, upright and undistorted when the frame is shown.
struct Placement {
    Placement(Size image, Presentation presentation, const BackdropFormat &format, Fit fit);

    /// What the crop is scaled to, before it is turned.
    Size scaled() const { return turn.apply(box.size()); }

    Orientation turn; // from the image's storage order to the frame's
    Box crop;         // of the image
    Box box;          // of the frame; its offsets are even
};

/// A picture or a frame of video that is scaled and turned, but still has its own colourimetry.
struct BackdropView {
    FrameView picture;
    int depth = 8;
    Box box;           // where it lies in the frame
    Component alpha{}; // null if it is opaque; otherwise the picture is premultiplied 8-bit sRGB
};

class FittedPicture {
public:
    FittedPicture(const Bitmap &image, const BackdropFormat &format, Fit fit);

    BackdropView view() const;

private:
    Box box_;
    Image3U8 rgb_;
    PlaneU8 alpha_;
};

/// The bytes of a whole frame, with `rgb` wherever the backdrop is absent or transparent.
Image3U8 renderBackdrop(const BackdropView &backdrop, ByteColour rgb, const BackdropFormat &format);

/// Defocuses the result of `renderBackdrop`. `strength` is from 0 to 1.
Image3U8 softenBackdrop(const Image3U8 &bytes, double strength, const BackdropFormat &format);

} // namespace mrf
