// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "image/plane.h"

namespace mrf {

/// Reads a raw video frame as a mask, by the same rules as a file. Throws BitmapError.
BytePlane maskOfBuffer(GstBuffer *buffer, GstCaps *caps);

} // namespace mrf
