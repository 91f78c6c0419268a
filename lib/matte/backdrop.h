// SPDX-License-Identifier: MIT

#pragma once

#include "decode/bitmap.h"
#include "matte/canvas.h"

// Putting something else behind a subject. Each function paints over a canvas that holds the
// picture, whose straight alpha is `alpha`. Chroma must be subsampled alike in both directions.
// Soft edges are cleared of the old room's colour on the way.

namespace mrf {

/// Blurs the room by itself, so that the subject casts no halo. `strength` is from 0 to 1.
void blurBackground(const Canvas &canvas, const Component &alpha, float strength);

void fillBackground(const Canvas &canvas, const Component &alpha, ByteColour rgb);

/// `backdrop` comes from `fitBackdrop`, for a canvas like this one.
void replaceBackground(const Canvas &canvas, const Component &alpha, const BytePicture &backdrop);

/// A picture in the canvas's own samples, scaled and cropped about its centre to cover it.
BytePicture fitBackdrop(const Bitmap &picture, const Canvas &canvas, double pixelAspect);

} // namespace mrf
