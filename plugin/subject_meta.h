// SPDX-License-Identifier: MIT

#pragma once

#include <gst/gst.h>

#include "tracker.h"

// Reads upstream detection metas, and writes the metas that describe the subject.

namespace mrf {

/// The largest of a frame's regions of interest and analytics detections. Its box is empty if there
/// is none.
Detection largestDetection(GstBuffer *frame, Size size);

/// Describes the subject, if it is being tracked, in each kind of meta that this build supports.
void attachSubjectMetas(GstBuffer *frame, const Matte &matte);

} // namespace mrf
