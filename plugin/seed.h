// SPDX-License-Identifier: MIT

#pragma once

#include <string>

#include <gst/gst.h>

#include "image/plane.h"

namespace mrf {

/// What a picture on mask_sink means.
enum class MaskMode { Replace, Guide, Strokes };

/// A mask on its way to the tracker.
struct Seed {
    BytePlane mask;
    std::string origin;                             // completes "the mask ..." in messages
    GstClockTime runningTime = GST_CLOCK_TIME_NONE; // none means the next frame
    MaskMode mode = MaskMode::Replace;
};

} // namespace mrf
