// SPDX-License-Identifier: MIT

#include "propagate/pads/mask_sink_pad.h"

#include "frame_time.h"
#include "io/bitmap.h"
#include "pad_links.h"
#include "propagate/mask_frame.h"

namespace mrf {
namespace {

bool haveSameBytes(GstBuffer *a, GstBuffer *b)
{
    GstMapInfo map;
    if (gst_buffer_get_size(a) != gst_buffer_get_size(b) || !gst_buffer_map(a, &map, GST_MAP_READ))
        return false;
    const bool same = gst_buffer_memcmp(b, 0, map.data, map.size) == 0;
    gst_buffer_unmap(a, &map);
    return same;
}

} // namespace

MaskSinkPad::MaskSinkPad(GstPad *pad, std::shared_ptr<MaskQueue> queue)
    : pad_(pad), queue_(std::move(queue))
{
    gst_segment_init(&segment_, GST_FORMAT_TIME);
}

void MaskSinkPad::attach(GstPad *pad, std::shared_ptr<MaskQueue> queue)
{
    attachSidePad(pad, std::make_unique<MaskSinkPad>(pad, std::move(queue)));
}

bool MaskSinkPad::isTimed(GstPad *pad)
{
    return handlerOf<MaskSinkPad>(pad).timed_;
}

void MaskSinkPad::setLinked(bool linked)
{
    if (linked)
        queue_->open();
    else
        queue_->close();
}

GstFlowReturn MaskSinkPad::chain(GstObject *element, GstPtr<GstBuffer> buffer)
{
    const GstClockTime timestamp = GST_BUFFER_PTS(buffer.get());
    const GstClockTime next = endOf(timestamp, GST_BUFFER_DURATION(buffer.get()));
    timed_ = GST_CLOCK_TIME_IS_VALID(next);
    TimedMask seed{
        {}, runningTimeOf(timestamp, segment_).value_or(0), queue_->mode(), queue_->subject()};
    if (seed.mode != mode_ || seed.subject != subject_)
        clearLastMask();
    mode_ = seed.mode;
    subject_ = seed.subject;
    try {
        seed.mask = readIfNew(buffer.get());
    } catch (const BitmapError &error) {
        if (!std::exchange(warned_, true))
            GST_ELEMENT_WARNING(element, STREAM, FORMAT,
                                ("Could not read a mask on mask_sink: %s.", error.what()),
                                (nullptr));
    }
    return queue_->push(std::move(seed), next);
}

bool MaskSinkPad::handleEvent(GstEvent *event)
{
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_CAPS:
        lastBuffer_.reset();
        break;
    case GST_EVENT_SEGMENT:
        gst_event_copy_segment(event, &segment_);
        queue_->startMaskSegment(segmentStartOf(event, pad_));
        if (std::exchange(segmentDone_, false) && timed_)
            queue_->announce(0);
        break;
    case GST_EVENT_GAP: {
        GstClockTime timestamp = 0;
        GstClockTime duration = 0;
        gst_event_parse_gap(event, &timestamp, &duration);
        queue_->announce(endOf(timestamp, duration));
        break;
    }
    case GST_EVENT_SEGMENT_DONE:
        segmentDone_ = true;
        queue_->announce(GST_CLOCK_TIME_NONE);
        break;
    case GST_EVENT_STREAM_START:
        if (std::exchange(ended_, false))
            queue_->open();
        break;
    case GST_EVENT_EOS:
        ended_ = true;
        queue_->close();
        break;
    case GST_EVENT_FLUSH_START:
        queue_->startFlush();
        break;
    case GST_EVENT_FLUSH_STOP:
        ended_ = segmentDone_ = false;
        gst_segment_init(&segment_, GST_FORMAT_TIME);
        if (queue_->stopFlush())
            clearLastMask();
        break;
    default:
        break;
    }
    return true;
}

void MaskSinkPad::activate(bool active)
{
    if (!active) {
        queue_->close(); // frees the stream lock, which deactivation takes next
        return;
    }
    GST_PAD_STREAM_LOCK(pad_);
    gst_segment_init(&segment_, GST_FORMAT_TIME);
    clearLastMask();
    timed_ = ended_ = segmentDone_ = warned_ = false;
    GST_PAD_STREAM_UNLOCK(pad_);
    queue_->stopFlush();
    setLinked(gst_pad_is_linked(pad_));
}

/// Returns an empty mask for a repeat of the last image.
LabelMask MaskSinkPad::readIfNew(GstBuffer *buffer)
{
    if (lastBuffer_ && haveSameBytes(buffer, lastBuffer_.get()))
        return {};
    LabelMask mask = maskOfBuffer(buffer, GstPtr<GstCaps>(gst_pad_get_current_caps(pad_)).get(),
                                  mode_, queue_->wantsLabels());
    lastBuffer_.reset(gst_buffer_copy_region(
        buffer, static_cast<GstBufferCopyFlags>(GST_BUFFER_COPY_MEMORY | GST_BUFFER_COPY_DEEP), 0,
        -1));
    if (mask == lastMask_)
        return {};
    lastMask_ = mask;
    return mask;
}

void MaskSinkPad::clearLastMask()
{
    lastBuffer_.reset();
    lastMask_ = {};
}

GstClockTime MaskSinkPad::endOf(GstClockTime timestamp, GstClockTime duration) const
{
    if (!GST_CLOCK_TIME_IS_VALID(timestamp) || !GST_CLOCK_TIME_IS_VALID(duration) || duration == 0)
        return GST_CLOCK_TIME_NONE;
    return std::max(runningTimeOf(timestamp, segment_),
                    runningTimeOf(timestamp + duration, segment_))
        .value_or(GST_CLOCK_TIME_NONE);
}

} // namespace mrf
