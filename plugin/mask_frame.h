// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include <gst/gst.h>

#include "image/plane.h"

namespace mrf {

/// What an image on mask_sink means.
enum class MaskMode { Replace, Guide, Strokes };

/// Reads a raw video frame as a mask, a guide or strokes, by the same rules as a file. Throws
/// BitmapError.
PlaneU8 maskOfBuffer(GstBuffer *buffer, GstCaps *caps, MaskMode mode = MaskMode::Replace);

} // namespace mrf
