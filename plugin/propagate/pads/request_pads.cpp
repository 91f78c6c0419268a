// SPDX-License-Identifier: MIT

#include "propagate/pads/request_pads.h"

#include "pad_links.h"
#include "propagate/pads/mask_sink_pad.h"
#include "propagate/settings.h"

namespace mrf {
namespace {

constexpr std::string_view kSubjectPadPrefix = "mask_src_";

gboolean handleSrcEvent(GstPad * /*pad*/, GstObject *parent, GstEvent *event)
{
    // The pad negotiates by itself, and a slow sink of its must not cause dropped video.
    if (GST_EVENT_TYPE(event) == GST_EVENT_RECONFIGURE || GST_EVENT_TYPE(event) == GST_EVENT_QOS) {
        gst_event_unref(event);
        return TRUE;
    }
    return GST_BASE_TRANSFORM_GET_CLASS(parent)->src_event(GST_BASE_TRANSFORM(parent), event);
}

gboolean handleSrcQuery(GstPad *pad, GstObject *parent, GstQuery *query)
{
    if (GST_QUERY_TYPE(query) == GST_QUERY_LATENCY)
        return gst_pad_query(GST_BASE_TRANSFORM_SRC_PAD(parent), query);
    return gst_pad_query_default(pad, parent, query);
}

} // namespace

RequestPads::RequestPads(GstBaseTransform *element)
    : element_(element), stalls_(std::make_shared<StallMonitor>(GST_ELEMENT(element), masks_))
{
    gst_pad_set_iterate_internal_links_function(element->srcpad, linkToVideoSink);
}

RequestPads::~RequestPads()
{
    stalls_->stop(); // a pad may have been requested just as the element stopped
}

void RequestPads::start()
{
    masks_->setVideoFlushing(false);
    if (const Pads pads = pads_.get(); pads.mask || !pads.sources.empty())
        stalls_->start();
}

void RequestPads::stop()
{
    stalls_->stop();
    for (const auto &pad : srcPads())
        pad->reset();
}

/// The number in the name, or else the lowest that has no pad.
int RequestPads::subjectToRequest(const char *name) const
{
    const std::string_view text = name ? name : "";
    if (text.starts_with(kSubjectPadPrefix) && !text.ends_with("%u")) {
        guint64 number = 0;
        return g_ascii_string_to_unsigned(name + kSubjectPadPrefix.size(), 10, 1, kMaxSubjects,
                                          &number, nullptr)
                   ? static_cast<int>(number)
                   : 0;
    }
    const SrcPads pads = srcPads();
    for (int number = 1; number <= kMaxSubjects; ++number)
        if (std::ranges::count(pads, number, &RequestSrcPad::subject) == 0)
            return number;
    return 0;
}

GstPad *RequestPads::request(GstPadTemplate *padTemplate, const char *name)
{
    std::string padName = GST_PAD_TEMPLATE_NAME_TEMPLATE(padTemplate);
    int subject = padName == "preview_src" ? RequestSrcPad::kPreview : 0;
    if (padName.starts_with(kSubjectPadPrefix)) {
        subject = subjectToRequest(name);
        if (subject == 0) {
            GST_WARNING_OBJECT(element_, "subjects are numbered from 1 to %d", kMaxSubjects);
            return nullptr;
        }
        padName = std::string(kSubjectPadPrefix) + std::to_string(subject);
    }
    GstPad *pad = gst_pad_new_from_template(padTemplate, padName.c_str());
    const GstPtr<GstPad> held(GST_PAD(gst_object_ref_sink(pad)));
    if (!adopt(pad, subject)) {
        GST_WARNING_OBJECT(element_, "a %s pad already exists", GST_PAD_NAME(pad));
        return nullptr;
    }
    gst_element_add_pad(GST_ELEMENT(element_), pad);
    // Adding a pad activates it only if no state change is in progress.
    if (gst_pad_is_active(element_->sinkpad)) {
        gst_pad_set_active(pad, TRUE);
        stalls_->start();
    }
    return pad;
}

bool RequestPads::adopt(GstPad *pad, int subject)
{
    if (GST_PAD_IS_SINK(pad)) {
        return pads_.with([&](Pads &pads) {
            if (pads.mask)
                return false;
            MaskSinkPad::attach(pad, masks_);
            pads.mask = addRef(pad);
            return true;
        });
    }
    gst_pad_set_event_function(pad, handleSrcEvent);
    gst_pad_set_query_function(pad, handleSrcQuery);
    gst_pad_set_iterate_internal_links_function(pad, linkToVideoSink);
    return pads_.with([&](Pads &pads) {
        if (std::ranges::count(pads.sources, subject, &RequestSrcPad::subject) > 0)
            return false;
        pads.sources.push_back(std::make_shared<RequestSrcPad>(pad, element_->sinkpad, subject));
        return true;
    });
}

void RequestPads::release(GstPad *pad)
{
    const GstPtr<GstPad> held = addRef(pad);
    gst_pad_set_active(pad, FALSE);
    gst_element_remove_pad(GST_ELEMENT(element_), pad);
    pads_.with([pad](Pads &pads) {
        if (GST_PAD_IS_SINK(pad))
            pads.mask.reset();
        else
            std::erase_if(pads.sources, [pad](const auto &own) { return own->pad() == pad; });
    });
}

void RequestPads::observe(GstEvent *event)
{
    const GstEventType type = GST_EVENT_TYPE(event);
    if (type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP)
        masks_->setVideoFlushing(type == GST_EVENT_FLUSH_START);
    else if (type == GST_EVENT_EOS || type == GST_EVENT_STREAM_START)
        masks_->setVideoEnded(type == GST_EVENT_EOS);
    else if (type == GST_EVENT_SEGMENT)
        masks_->startVideoSegment(segmentStartOf(event, element_->sinkpad));
    for (const auto &pad : srcPads())
        pad->mirror(event);
}

bool RequestPads::seek(GstEvent *event, EventHandler seekVideo)
{
    const GstPtr<GstEvent> seek(event);
    const Pads pads = pads_.get();
    // With several outputs, each sink sends the same seek.
    const LastSeek last = lastSeek_.get();
    if (!pads.sources.empty() && last.seqnum == GST_EVENT_SEQNUM(event))
        return last.succeeded;

    GstSeekFlags flags{};
    gst_event_parse_seek(event, nullptr, nullptr, &flags, nullptr, nullptr, nullptr, nullptr);
    const bool holdsVideo = pads.mask && (flags & GST_SEEK_FLAG_FLUSH);
    const bool moveMasks = pads.mask && MaskSinkPad::isTimed(pads.mask.get());
    const bool joinsSegments =
        moveMasks && !(flags & (GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_INSTANT_RATE_CHANGE));
    if (holdsVideo)
        masks_->beginSeek();
    else if (joinsSegments)
        masks_->expectSegment(GST_EVENT_SEQNUM(event));
    const bool succeeded = seekVideo(element_, gst_event_ref(event));
    // If both branches have one source, the video's seek has already moved the masks.
    const bool masksMoved = succeeded && moveMasks && !(holdsVideo && masks_->flushedBySeek()) &&
                            gst_pad_push_event(pads.mask.get(), gst_event_ref(event));
    if (holdsVideo)
        masks_->endSeek();
    else if (joinsSegments && !masksMoved)
        masks_->cancelSegment(GST_EVENT_SEQNUM(event));
    lastSeek_.with([&](LastSeek &latest) { latest = {GST_EVENT_SEQNUM(event), succeeded}; });
    return succeeded;
}

} // namespace mrf
