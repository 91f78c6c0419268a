// SPDX-License-Identifier: MIT

#include "background/backdrop_sink_pad.h"

#include <gst/base/gstbasetransform.h>

#include "frame_time.h"
#include "pad_links.h"
#include "upstream.h"

namespace mrf {
namespace {

// A decoder may link the video a little after the backdrop starts.
constexpr int kLinkPolls = 200;
constexpr gulong kPollMicroseconds = 10'000;

} // namespace

BackdropSinkPad::BackdropSinkPad(GstPad *pad, std::shared_ptr<BackdropQueue> queue)
    : pad_(pad), queue_(std::move(queue))
{
    gst_segment_init(&segment_, GST_FORMAT_TIME);
}

void BackdropSinkPad::attach(GstPad *pad, std::shared_ptr<BackdropQueue> queue)
{
    attachSidePad(pad, std::make_unique<BackdropSinkPad>(pad, std::move(queue)));
}

void BackdropSinkPad::discardWhatFollows(GstPad *pad)
{
    const GstPtr<GstPad> peer(gst_pad_get_peer(pad));
    if (!peer)
        return;
    const auto discard = [](GstPad *self, GstPadProbeInfo * /*info*/, gpointer released) {
        const GstPtr<GstPad> now(gst_pad_get_peer(self));
        if (!now)
            return GST_PAD_PROBE_DROP;
        return now.get() == released ? GST_PAD_PROBE_DROP : GST_PAD_PROBE_REMOVE;
    };
    gst_pad_add_probe(peer.get(),
                      static_cast<GstPadProbeType>(int{GST_PAD_PROBE_TYPE_BUFFER} |
                                                   GST_PAD_PROBE_TYPE_BUFFER_LIST),
                      discard, gst_object_ref(pad), gst_object_unref);
}

GstFlowReturn BackdropSinkPad::chain(GstObject *element, GstPtr<GstBuffer> buffer)
{
    if (!info_.finfo)
        return GST_FLOW_NOT_NEGOTIATED;
    // gst-launch links video that has no alpha here, since `sink` does not take it.
    for (int poll = 0; !videoWasLinked_; ++poll) {
        videoWasLinked_ = gst_pad_is_linked(GST_BASE_TRANSFORM_SINK_PAD(element));
        if (poll == kLinkPolls) {
            GST_ELEMENT_ERROR(element, CORE, PAD,
                              ("Video is linked to backdrop_sink but not to sink, which needs "
                               "video with alpha, as from mrfpropagate."),
                              (nullptr));
            return GST_FLOW_ERROR;
        }
        if (!videoWasLinked_)
            g_usleep(kPollMicroseconds);
    }
    const FrameTime time = timeOf(buffer.get(), info_, segment_, expected_);
    expected_ = time.runningEnd;
    return queue_->push(
        std::make_shared<BackdropFrame>(BackdropFrame{std::move(buffer), info_, orientation_}),
        time.running, time.runningEnd);
}

bool BackdropSinkPad::handleEvent(GstEvent *event)
{
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_CAPS: {
        GstCaps *caps = nullptr;
        gst_event_parse_caps(event, &caps);
        return gst_video_info_from_caps(&info_, caps);
    }
    case GST_EVENT_SEGMENT:
        gst_event_copy_segment(event, &segment_);
        queue_->setOpen(true);
        break;
    case GST_EVENT_STREAM_START:
        orientation_ = {};
        break;
    case GST_EVENT_TAG:
        orientation_ = taggedOrientation(pad_, event).value_or(orientation_);
        break;
    case GST_EVENT_GAP: {
        // As a buffer with these times would be.
        const GstPtr<GstBuffer> gap(gst_buffer_new());
        gst_event_parse_gap(event, &gap->pts, &gap->duration);
        const FrameTime time = timeOf(gap.get(), info_, segment_, expected_);
        expected_ = time.runningEnd;
        queue_->pushGap(time.running, time.runningEnd);
        break;
    }
    case GST_EVENT_EOS:
    case GST_EVENT_SEGMENT_DONE:
        queue_->setOpen(false);
        break;
    case GST_EVENT_FLUSH_START:
    case GST_EVENT_FLUSH_STOP:
        queue_->setFlushing(GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_START);
        break;
    default:
        break;
    }
    return true;
}

void BackdropSinkPad::activate(bool active)
{
    queue_->setFlushing(!active); // frees the stream lock
    queue_->setOpen(active && gst_pad_is_linked(pad_));
    GST_PAD_STREAM_LOCK(pad_);
    queue_->clear();
    gst_segment_init(&segment_, GST_FORMAT_TIME);
    expected_ = 0;
    videoWasLinked_ = false;
    GST_PAD_STREAM_UNLOCK(pad_);
}

} // namespace mrf
