// SPDX-License-Identifier: MIT

#pragma once

#include <gst/gst.h>

#include "tracker.h"

// Reads upstream detection metas, and writes the metas that describe the subjects.

namespace mrf {

/// A frame's regions of interest and analytics detections, largest first.
std::vector<Detection> detectionsOf(GstBuffer *frame, Size size);

/// Describes each subject that is being tracked, in each kind of meta that this build supports.
void attachSubjectMetas(GstBuffer *frame, std::span<const Matte *const> mattes);

} // namespace mrf
