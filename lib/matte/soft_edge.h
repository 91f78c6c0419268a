// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "segmentation.h"

namespace mrf {

/// Turns labels into alpha at the frame's own resolution. Only a band round the outline is soft.
/// The scene is the frame reduced by `factor`. `last` is the last frame's matte, or empty.
BytePlane softMatte(const FrameView &frame, int factor, const Segmentation &segmentation,
                    const BytePlane &last);

} // namespace mrf
