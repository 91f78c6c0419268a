// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/gstvideofilter.h>

#include "negotiation.h"

// The virtual functions of GstVideoFilter that both elements share.

namespace mrf {

inline void syncControlledProperties(GstBaseTransform *element, GstBuffer *buffer)
{
    if (element->segment.format != GST_FORMAT_TIME)
        return;
    const GstClockTime time =
        gst_segment_to_stream_time(&element->segment, GST_FORMAT_TIME, GST_BUFFER_PTS(buffer));
    if (GST_CLOCK_TIME_IS_VALID(time))
        gst_object_sync_values(GST_OBJECT(element), time);
}

/// Keeps the metas that remain valid when only the format changes.
inline gboolean keepsMeta(GstBaseTransform * /*element*/, GstBuffer * /*output*/, GstMeta *meta,
                          GstBuffer * /*input*/)
{
    const GType api = meta->info->api;
    const auto tagged = [api](const char *tag) {
        return gst_meta_api_type_has_tag(api, g_quark_from_static_string(tag));
    };
    // A parent meta would keep upstream's buffer from returning to its pool.
    return api != GST_PARENT_BUFFER_META_API_TYPE && !tagged(GST_META_TAG_MEMORY_STR) &&
           !tagged(GST_META_TAG_VIDEO_COLORSPACE_STR);
}

/// The caps from which to choose the output's. With `src` unlinked, the base class offers only the
/// input's own, in a format that the element may be unable to write.
inline GstCaps *outputCandidates(GstBaseTransform *element, GstCaps *input, GstCaps *offered)
{
    if (offered != input)
        return offered;
    gst_caps_unref(offered);
    return GST_BASE_TRANSFORM_GET_CLASS(element)->transform_caps(element, GST_PAD_SINK, input,
                                                                 nullptr);
}

/// Routes them to an element's C++ state, which `kStateOf` gives for its instance.
template <auto kStateOf>
void installFilterHooks(GstVideoFilterClass *filter)
{
    filter->set_info = [](GstVideoFilter *self, GstCaps *, GstVideoInfo *in, GstCaps *,
                          GstVideoInfo *out) -> gboolean {
        return checkInterlaceMode(GST_ELEMENT(self), *in) &&
               guarded(self, [&] { kStateOf(self).setFormats(*in, *out); });
    };
    GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS(filter);
    base->start = [](GstBaseTransform *self) -> gboolean {
        return guarded(self, false, [&] { return kStateOf(self).start(); });
    };
    base->stop = [](GstBaseTransform *self) -> gboolean {
        return guarded(self, [&] { kStateOf(self).stop(); });
    };
    base->sink_event = [](GstBaseTransform *self, GstEvent *event) -> gboolean {
        guarded(self, [&] { kStateOf(self).observe(event); });
        auto *parent = GST_BASE_TRANSFORM_CLASS(g_type_class_peek(GST_TYPE_VIDEO_FILTER));
        // A stop deactivates `src` before `sink`. Upstream would post an error for a sticky event
        // that is refused in between.
        return parent->sink_event(self, event) || !gst_pad_is_active(self->srcpad);
    };
    // Not transform_frame: where a frame cannot be mapped, the video filter sends stale pixels.
    base->transform = [](GstBaseTransform *self, GstBuffer *input, GstBuffer *output) {
        return guarded(self, GST_FLOW_ERROR,
                       [&] { return kStateOf(self).transform(input, output); });
    };
    base->transform_ip = nullptr;
    base->before_transform = syncControlledProperties;
    base->transform_meta = keepsMeta;
}

} // namespace mrf
