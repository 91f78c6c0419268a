// SPDX-License-Identifier: MIT

#include "propagate/pads/request_src_pad.h"

#include <stdexcept>

#include "negotiation.h"

namespace mrf {

void RequestSrcPad::mirror(GstEvent *event)
{
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_STREAM_START:
        needsStart_ = true;
        return;
    case GST_EVENT_CAPS:
        needsCaps_ = true;
        return;
    case GST_EVENT_SEGMENT:
        needsSegment_ = true;
        return;
    case GST_EVENT_FLUSH_START:
        break;
    case GST_EVENT_FLUSH_STOP:
        discontinuous_ = true;
        break;
    case GST_EVENT_TAG:
        noteOrientation(event);
        return;
    case GST_EVENT_STREAM_COLLECTION:
        return; // it describes only the video
    default:
        if (!(gst_event_type_get_flags(GST_EVENT_TYPE(event)) & GST_EVENT_TYPE_SERIALIZED))
            break;
        sendStickyEvents();
        // A sticky event may not overtake the caps and the segment.
        if (needsSegment_ && GST_EVENT_TYPE(event) != GST_EVENT_EOS)
            return;
    }
    gst_pad_push_event(pad(), gst_event_ref(event));
}

void RequestSrcPad::prepare(GstBuffer *video, const std::function<void(const MappedFrame &)> &paint)
{
    prepared_.reset();
    if (!gst_pad_is_linked(pad()))
        return;
    negotiate();
    if (!caps_)
        return;
    if (!pool_)
        makePool();
    GstBuffer *buffer = nullptr;
    if (gst_buffer_pool_acquire_buffer(pool_.get(), &buffer, nullptr) != GST_FLOW_OK)
        throw std::runtime_error("no buffer for a request pad");
    GstPtr<GstBuffer> owned(buffer);
    gst_buffer_copy_into(
        buffer, video,
        static_cast<GstBufferCopyFlags>(GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS), 0, -1);
    GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_GAP);
    if (std::exchange(discontinuous_, false))
        GST_BUFFER_FLAG_SET(buffer, GST_BUFFER_FLAG_DISCONT);
    if (const GstVideoTimeCodeMeta *timecode = gst_buffer_get_video_time_code_meta(video))
        gst_buffer_add_video_time_code_meta(buffer, &timecode->tc);

    const MappedFrame frame(info_, buffer, GST_MAP_WRITE);
    if (!frame)
        throw std::runtime_error("cannot write to a buffer for a request pad");
    frame.clearPadding();
    paint(frame);
    prepared_ = std::move(owned);
}

GstFlowReturn RequestSrcPad::finishFrame(GstFlowReturn video, GstClockTime timestamp,
                                         GstClockTime duration)
{
    if (video == GST_FLOW_FLUSHING || video <= GST_FLOW_NOT_NEGOTIATED) {
        prepared_.reset();
        return video;
    }
    const GstFlowReturn own = push(timestamp, duration);
    if (own == GST_FLOW_OK || own <= GST_FLOW_NOT_NEGOTIATED)
        return own;
    // A flushing pad may be in the middle of its release, which must not stop the video.
    return video == GST_FLOW_NOT_LINKED ? own : video;
}

GstFlowReturn RequestSrcPad::push(GstClockTime timestamp, GstClockTime duration)
{
    sendStickyEvents();
    if (prepared_)
        return gst_pad_push(pad(), prepared_.release());
    discontinuous_ = true;
    if (!gst_pad_is_linked(pad()))
        return GST_FLOW_NOT_LINKED;
    if (GST_CLOCK_TIME_IS_VALID(timestamp) && !needsSegment_)
        gst_pad_push_event(pad(), gst_event_new_gap(timestamp, duration));
    return GST_FLOW_OK;
}

void RequestSrcPad::reset()
{
    discontinuous_ = true;
    needsCaps_ = true;
    prepared_.reset();
    caps_.reset();
    pool_.reset();
    orientation_.reset();
}

void RequestSrcPad::sendStickyEvents()
{
    const auto due = [this](bool &needed, GstEventType type) {
        // The pad loses its events when it is deactivated or flushed.
        needed = needed || !GstPtr<GstEvent>(gst_pad_get_sticky_event(pad(), type, 0));
        GstPtr<GstEvent> event(needed ? gst_pad_get_sticky_event(videoSink_, type, 0) : nullptr);
        needed = needed && !event;
        return event;
    };
    if (const auto start = due(needsStart_, GST_EVENT_STREAM_START))
        startStream(start.get());
    if (!prepared_)
        negotiate();
    if (caps_ && GstPtr<GstCaps>(gst_pad_get_current_caps(pad())) != caps_)
        gst_pad_push_event(pad(), gst_event_new_caps(caps_.get()));
    if (auto segment = due(needsSegment_, GST_EVENT_SEGMENT))
        gst_pad_push_event(pad(), segment.release());
    if (orientation_ && !needsSegment_)
        gst_pad_push_event(pad(), orientation_.release());
}

/// Only the orientation tag applies to this stream, which must be rotated with the video.
void RequestSrcPad::noteOrientation(GstEvent *event)
{
    GstTagList *tags = nullptr;
    gst_event_parse_tag(event, &tags);
    g_autofree char *orientation = nullptr;
    if (gst_tag_list_get_string(tags, GST_TAG_IMAGE_ORIENTATION, &orientation))
        orientation_.reset(
            gst_event_new_tag(gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, orientation, nullptr)));
}

void RequestSrcPad::startStream(GstEvent *videoStart) const
{
    const char *videoId = nullptr;
    gst_event_parse_stream_start(videoStart, &videoId);
    const std::string id = std::string(videoId) + (subject_ == kPreview ? "/preview" : "/matte") +
                           (subject_ > 0 ? std::to_string(subject_) : "");
    GstEvent *start = gst_event_new_stream_start(id.c_str());
    guint group = 0;
    if (gst_event_parse_group_id(videoStart, &group))
        gst_event_set_group_id(start, group);
    gst_pad_push_event(pad(), start);
}

void RequestSrcPad::negotiate()
{
    needsCaps_ = gst_pad_check_reconfigure(pad()) || needsCaps_;
    const GstPtr<GstCaps> video(needsCaps_ ? gst_pad_get_current_caps(videoSink_) : nullptr);
    if (!video)
        return;
    needsCaps_ = false;
    GstPtr<GstCaps> caps = subject_ == kPreview ? negotiatePreview(video.get(), pad())
                                                : negotiateKey(video.get(), pad());
    if (caps_ && gst_caps_is_equal(caps.get(), caps_.get()))
        return;
    pool_.reset();
    caps_ = gst_video_info_from_caps(&info_, caps.get()) ? std::move(caps) : nullptr;
}

void RequestSrcPad::makePool()
{
    // Default strides, so that downstream needs no video meta.
    pool_.reset(gst_video_buffer_pool_new());
    GstStructure *config = gst_buffer_pool_get_config(pool_.get());
    gst_buffer_pool_config_set_params(config, caps_.get(), info_.size, 0, 0);
    gst_buffer_pool_set_config(pool_.get(), config);
    gst_buffer_pool_set_active(pool_.get(), TRUE);
}

} // namespace mrf
