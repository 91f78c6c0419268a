// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include <gst/gst.h>

#include "image/label_mask.h"
#include "io/bitmap.h"

namespace mrf {

/// What an image on mask_sink means.
enum class MaskMode { Replace, Guide, Strokes };

/// Finding the labels takes time that one subject does not need.
LabelMask maskOfBitmap(const Bitmap &bitmap, bool withLabels);

/// Reads a raw video frame as a mask, a guide or strokes, by the same rules as a file. Throws
/// BitmapError.
LabelMask maskOfBuffer(GstBuffer *buffer, GstCaps *caps, MaskMode mode, bool withLabels);

} // namespace mrf
