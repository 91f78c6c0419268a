// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

#include "timeline/seed_timeline.h"

namespace mrf {

/// For video that does not say.
constexpr GstClockTime kTypicalFrameDuration = GST_SECOND / 30;

/// Where a frame lies in time. Only the first two can be GST_CLOCK_TIME_NONE.
struct FrameTime {
    GstClockTime timestamp;
    GstClockTime stream;
    GstClockTime duration; // of a whole frame, in stream time
    GstClockTime running;
    GstClockTime runningEnd;

    /// Of the picture that is played at `index`, among the frame's one or two.
    SeedTimeline::Position positionOf(int index, int pictures, bool reverse) const;

    /// Masks with an earlier running time are due.
    GstClockTime maskDeadline() const;
};

/// A frame with no timestamp gets the running time `expected`.
FrameTime timeOf(GstBuffer *buffer, const GstVideoInfo &info, const GstSegment &segment,
                 GstClockTime expected);

struct SegmentStart {
    guint32 seqnum = GST_SEQNUM_INVALID;
    GstClockTimeDiff base = 0; // the running time, without the offsets of the link that it came by
};

SegmentStart segmentStartOf(GstEvent *segment, GstPad *sinkPad);

/// By the frame rate; GST_CLOCK_TIME_NONE if that is variable.
GstClockTime frameDuration(const GstVideoInfo &info);

/// A timestamp outside the segment counts as the segment's nearer end.
std::optional<GstClockTime> runningTimeOf(GstClockTime timestamp, const GstSegment &segment);

} // namespace mrf
