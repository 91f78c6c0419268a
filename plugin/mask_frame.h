// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "seed.h"

namespace mrf {

/// Reads a raw video frame as a mask, a guide or strokes, by the same rules as a file. Throws
/// BitmapError.
BytePlane maskOfBuffer(GstBuffer *buffer, GstCaps *caps, MaskMode mode = MaskMode::Replace);

} // namespace mrf
