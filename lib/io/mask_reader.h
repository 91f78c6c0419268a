// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"
#include "io/bitmap.h"

namespace mrf {

/// The subject that a picture marks, as soft alpha. The shape is in the picture's alpha if that
/// has one, and else is whatever is not black.
PlaneU8 maskOf(const Bitmap &picture);

/// A segmenter's opinion. It is read as a mask is, except that grey is doubt and not a label.
PlaneU8 probabilityOf(const Bitmap &picture);

enum class MaskFault { None, Empty, Full, OtherShape };

/// What suggests that `mask` was not meant for a frame. The mask may have either the frame's
/// stored or its displayed proportions.
MaskFault findFault(const PlaneU8 &mask, Size frame, double pixelAspect);

/// Whether a picture has the stored or the displayed proportions of a frame.
bool fitsFrame(Size picture, Size frame, double pixelAspect);

} // namespace mrf
