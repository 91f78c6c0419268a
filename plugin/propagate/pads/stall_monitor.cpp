// SPDX-License-Identifier: MIT

#include "propagate/pads/stall_monitor.h"

namespace mrf {
namespace {

constexpr int kStallSeconds = 3;

bool isLinked(GstElement *element, const char *name)
{
    const GstPtr<GstPad> pad(gst_element_get_static_pad(element, name));
    return pad && gst_pad_is_linked(pad.get());
}

int linkedOutputs(GstElement *element)
{
    int count = 0;
    gst_element_foreach_src_pad(
        element,
        [](GstElement *, GstPad *pad, gpointer total) -> gboolean {
            *static_cast<int *>(total) += gst_pad_is_linked(pad);
            return TRUE;
        },
        &count);
    return count;
}

bool isPrerolling(GstElement *element)
{
    GstPtr<GstElement> top(GST_ELEMENT(gst_object_ref(element)));
    while (GstObject *parent = gst_object_get_parent(GST_OBJECT(top.get())))
        top.reset(GST_ELEMENT(parent));
    return gst_element_get_state(top.get(), nullptr, nullptr, 0) == GST_STATE_CHANGE_ASYNC;
}

bool isPlaying(GstElement *element)
{
    GstState state = GST_STATE_NULL;
    gst_element_get_state(element, &state, nullptr, 0);
    return state == GST_STATE_PLAYING;
}

} // namespace

StallMonitor::StallMonitor(GstElement *element, std::shared_ptr<const MaskQueue> masks)
    : masks_(std::move(masks))
{
    g_weak_ref_init(&element_, element);
}

StallMonitor::~StallMonitor()
{
    g_weak_ref_clear(&element_);
}

void StallMonitor::start()
{
    using Handle = std::shared_ptr<StallMonitor>;
    timer_.with([this](GstClockID &timer) {
        if (timer)
            return;
        stalledSeconds_ = 0;
        lastWarning_ = nullptr;
        g_autoptr(GstClock) clock = gst_system_clock_obtain();
        timer =
            gst_clock_new_periodic_id(clock, gst_clock_get_time(clock) + GST_SECOND, GST_SECOND);
        gst_clock_id_wait_async(
            timer,
            [](GstClock *, GstClockTime, GstClockID, gpointer self) -> gboolean {
                (*static_cast<Handle *>(self))->check();
                return TRUE;
            },
            new Handle(shared_from_this()),
            [](gpointer self) { delete static_cast<Handle *>(self); });
    });
}

void StallMonitor::stop()
{
    if (GstClockID timer = timer_.with([](GstClockID &id) { return std::exchange(id, nullptr); })) {
        gst_clock_id_unschedule(timer);
        gst_clock_id_unref(timer);
    }
}

void StallMonitor::check()
{
    if (++stalledSeconds_ < kStallSeconds)
        return;
    const GstPtr<GstElement> element(static_cast<GstElement *>(g_weak_ref_get(&element_)));
    const char *cause = element ? diagnose(element.get()) : nullptr;
    if (cause && lastWarning_.exchange(cause) != cause)
        GST_ELEMENT_WARNING(element.get(), STREAM, FAILED, ("%s", cause), (nullptr));
}

const char *StallMonitor::diagnose(GstElement *element) const
{
    if (masks_->videoIsWaiting())
        return "Video is waiting for a mask on mask_sink. Send the mask, a gap or EOS there. If "
               "masks and video come from one tee or demuxer, each branch needs a queue.";
    if (isLinked(element, "mask_sink") && !isLinked(element, "sink"))
        return "Only mask_sink is linked, so no video can come. If the video was linked to it, "
               "name the pad: the sink pad accepts only caps that downstream supports.";
    if (phase_ == Phase::Upstream && masks_->masksAreWaiting() &&
        (isPlaying(element) || isPrerolling(element)))
        return "Masks are waiting for video on the sink pad. If masks and video come from one tee "
               "or demuxer, each branch needs a queue.";
    if (phase_ == Phase::Downstream && linkedOutputs(element) > 1 && isPrerolling(element))
        return "The pipeline is still prerolling, and one output blocks the other. Put a queue "
               "after src and another after each mask_src pad.";
    return nullptr;
}

} // namespace mrf
