// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

#include "timeline/seed_timeline.h"

namespace mrf {

/// For video with no frame rate or duration.
constexpr GstClockTime kTypicalFrameDuration = GST_SECOND / 30;

/// A frame's times. Only the first two can be GST_CLOCK_TIME_NONE.
struct FrameTime {
    GstClockTime timestamp;
    GstClockTime stream;
    GstClockTime duration; // of a whole frame, in stream time
    GstClockTime running;
    GstClockTime runningEnd;

    /// The position of the field that is played at `index`, or of the frame if `pictures` is 1.
    SeedTimeline::Position positionOf(int index, int pictures, bool reverse) const;

    /// Masks with an earlier running time are due.
    GstClockTime maskDeadline() const;
};

/// A frame with no timestamp gets the running time `expected`.
FrameTime timeOf(GstBuffer *buffer, const GstVideoInfo &info, const GstSegment &segment,
                 GstClockTime expected);

struct SegmentStart {
    guint32 seqnum = GST_SEQNUM_INVALID;
    GstClockTimeDiff base = 0; // the running time, without the pad offsets of its link
};

SegmentStart segmentStartOf(GstEvent *segment, GstPad *sinkPad);

/// By the frame rate; GST_CLOCK_TIME_NONE if that is variable.
GstClockTime frameDuration(const GstVideoInfo &info);

/// A timestamp outside the segment is clamped to it.
std::optional<GstClockTime> runningTimeOf(GstClockTime timestamp, const GstSegment &segment);

} // namespace mrf
