// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "image/stroke.h"
#include "io/bitmap.h"

namespace mrf {

/// Reads an image as a soft mask. The mask is the image's alpha channel if that holds a shape;
/// otherwise everything that is not black or a palette's void label is foreground.
PlaneU8 maskOf(const Bitmap &image);

/// Reads a segmenter's probability map. Unlike in a mask, grey is a probability and not a label.
PlaneU8 probabilityOf(const Bitmap &image);

enum class MaskFault { None, Empty, Full, NearlyFull, Inverted, OtherShape };

/// Checks for signs that `mask` was not made for this frame. The mask may have either the frame's
/// stored or its displayed aspect ratio.
MaskFault findFault(const PlaneU8 &mask, Size frame, double pixelAspect);

/// Whether an image has the stored or the displayed aspect ratio of a frame.
bool fitsFrame(Size image, Size frame, double pixelAspect);

/// The green and red strokes of an image, as for SeedInput::strokeMask. Empty if it has none.
PlaneU8 strokeMaskOf(const Bitmap &image);

} // namespace mrf
