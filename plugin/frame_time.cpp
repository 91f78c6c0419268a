// SPDX-License-Identifier: MIT

#include "frame_time.h"

#include <algorithm>
#include <cmath>

namespace mrf {

GstClockTime FrameTime::maskDeadline() const
{
    constexpr GstClockTime kTolerance = kTimestampTolerance.count();
    return std::max(runningEnd, running + 2 * kTolerance) - kTolerance;
}

SeedTimeline::Position FrameTime::positionOf(int index, int pictures, bool reverse) const
{
    using Time = SeedTimeline::Time;
    SeedTimeline::Position position{std::nullopt,
                                    Time(running + (runningEnd - running) * index / pictures),
                                    Time(duration), pictures};
    if (GST_CLOCK_TIME_IS_VALID(stream))
        position.stream =
            Time(stream + duration * (reverse ? pictures - 1 - index : index) / pictures);
    return position;
}

FrameTime timeOf(GstBuffer *buffer, const GstVideoInfo &info, const GstSegment &segment,
                 GstClockTime expected)
{
    // The buffer's duration is shorter than the nominal one if a seek has clipped it.
    const GstClockTime nominal = frameDuration(info);
    GstClockTime shown = GST_BUFFER_DURATION(buffer);
    if (!GST_CLOCK_TIME_IS_VALID(shown) || shown == 0)
        shown = GST_CLOCK_TIME_IS_VALID(nominal) ? nominal : kTypicalFrameDuration;

    const GstClockTime timestamp = GST_BUFFER_PTS(buffer);
    const bool timed = segment.format == GST_FORMAT_TIME;
    const GstClockTime running = runningTimeOf(timestamp, segment).value_or(expected);
    const double rate = timed ? std::abs(segment.rate) : 1;
    return {timestamp,
            timed ? gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, timestamp) : timestamp,
            GST_CLOCK_TIME_IS_VALID(nominal) ? nominal : shown, running,
            running + static_cast<GstClockTime>(static_cast<double>(shown) / rate)};
}

SegmentStart segmentStartOf(GstEvent *segment, GstPad *sinkPad)
{
    const GstSegment *parsed = nullptr;
    gst_event_parse_segment(segment, &parsed);
    g_autoptr(GstPad) peer = gst_pad_get_peer(sinkPad);
    const gint64 offset = gst_pad_get_offset(sinkPad) + (peer ? gst_pad_get_offset(peer) : 0);
    return {GST_EVENT_SEQNUM(segment), static_cast<GstClockTimeDiff>(parsed->base) - offset};
}

GstClockTime frameDuration(const GstVideoInfo &info)
{
    return info.fps_n > 0 ? gst_util_uint64_scale_int(GST_SECOND, info.fps_d, info.fps_n)
                          : GST_CLOCK_TIME_NONE;
}

std::optional<GstClockTime> runningTimeOf(GstClockTime timestamp, const GstSegment &segment)
{
    if (GST_CLOCK_TIME_IS_VALID(timestamp) && segment.format == GST_FORMAT_TIME)
        timestamp = gst_segment_to_running_time(
            &segment, GST_FORMAT_TIME, std::min(std::max(timestamp, segment.start), segment.stop));
    return GST_CLOCK_TIME_IS_VALID(timestamp) ? std::optional(timestamp) : std::nullopt;
}

} // namespace mrf
