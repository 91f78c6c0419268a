// SPDX-License-Identifier: MIT

#include "upstream.h"

#include <algorithm>
#include <vector>

#include <gst/base/gstbasesrc.h>

#include "support.h"

namespace mrf {
namespace {

/// Every element whose data can reach the pad, through ghost pads too.
std::vector<GstPtr<GstElement>> elementsUpstream(GstPad *sinkPad)
{
    std::vector<GstPtr<GstElement>> elements;
    std::vector<GstPtr<GstPad>> sinks;
    sinks.push_back(addRef(sinkPad));
    for (size_t i = 0; i < sinks.size(); ++i) {
        const GstPtr<GstPad> peer(gst_pad_get_peer(sinks[i].get()));
        if (!peer)
            continue;
        if (GstPtr<GstElement> element{gst_pad_get_parent_element(peer.get())})
            elements.push_back(std::move(element));
        g_autoptr(GstIterator) links = gst_pad_iterate_internal_links(peer.get());
        g_auto(GValue) link = G_VALUE_INIT;
        while (links && gst_iterator_next(links, &link) == GST_ITERATOR_OK)
            if (GstPtr<GstPad> pad = addRef(GST_PAD(g_value_get_object(&link)));
                pad && std::ranges::find(sinks, pad) == sinks.end())
                sinks.push_back(std::move(pad));
    }
    return elements;
}

/// The `videoflip` of GStreamer 1.22.0 leaves the tag in the stream when it has applied it.
bool isReorientedUpstream(GstPad *sinkPad, GstVideoOrientationMethod tagged)
{
    return std::ranges::any_of(elementsUpstream(sinkPad), [&](const GstPtr<GstElement> &element) {
        GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
        if (GST_IS_VIDEO_DIRECTION(element.get()))
            g_object_get(element.get(), "video-direction", &method, nullptr);
        return method == GST_VIDEO_ORIENTATION_AUTO || method == tagged;
    });
}

Orientation orientationOf(GstVideoOrientationMethod method)
{
    const auto among = [method](auto... methods) { return ((method == methods) || ...); };
    return {among(GST_VIDEO_ORIENTATION_90R, GST_VIDEO_ORIENTATION_90L, GST_VIDEO_ORIENTATION_UL_LR,
                  GST_VIDEO_ORIENTATION_UR_LL),
            among(GST_VIDEO_ORIENTATION_90R, GST_VIDEO_ORIENTATION_180, GST_VIDEO_ORIENTATION_HORIZ,
                  GST_VIDEO_ORIENTATION_UR_LL),
            among(GST_VIDEO_ORIENTATION_90L, GST_VIDEO_ORIENTATION_180, GST_VIDEO_ORIENTATION_VERT,
                  GST_VIDEO_ORIENTATION_UR_LL)};
}

} // namespace

std::optional<bool> queryLiveness(GstPad *sinkPad)
{
    const GstPtr<GstQuery> query(gst_query_new_latency());
    if (!gst_pad_peer_query(sinkPad, query.get()))
        return std::nullopt;
    gboolean live = FALSE;
    gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
    return live != FALSE;
}

bool hasLiveSource(GstPad *sinkPad)
{
    bool found = false;
    for (const GstPtr<GstElement> &element : elementsUpstream(sinkPad)) {
        if (!GST_IS_BASE_SRC(element.get()))
            continue;
        if (gst_base_src_is_live(GST_BASE_SRC(element.get())))
            return true;
        found = true;
    }
    return !found;
}

std::optional<Orientation> taggedOrientation(GstPad *sinkPad, GstEvent *event)
{
    if (GST_EVENT_TYPE(event) != GST_EVENT_TAG)
        return std::nullopt;
    GstTagList *tags = nullptr;
    gst_event_parse_tag(event, &tags);
    GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
    if (!gst_video_orientation_from_tag(tags, &method))
        return std::nullopt;
    return isReorientedUpstream(sinkPad, method) ? Orientation{} : orientationOf(method);
}

} // namespace mrf
