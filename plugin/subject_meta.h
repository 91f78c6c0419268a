// SPDX-License-Identifier: MIT

#pragma once

#include <gst/gst.h>

#include "tracker.h"

// The metas that say where a subject is: those read from a detector, and those written.

namespace mrf {

/// The largest of a frame's regions of interest and analytics detections. Its box is empty if there
/// is none.
Detection largestDetection(GstBuffer *frame, Size size);

/// Describes the subject, if it is being tracked, in each kind of meta that this build knows.
void attachSubjectMetas(GstBuffer *frame, const Matte &matte);

} // namespace mrf
