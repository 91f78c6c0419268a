// SPDX-License-Identifier: MIT

#include "filter_hooks.h"

#include <gst/video/video.h>

namespace mrf {

void syncControlledProperties(GstBaseTransform *element, GstBuffer *buffer)
{
    if (element->segment.format != GST_FORMAT_TIME)
        return;
    const GstClockTime time =
        gst_segment_to_stream_time(&element->segment, GST_FORMAT_TIME, GST_BUFFER_PTS(buffer));
    if (GST_CLOCK_TIME_IS_VALID(time))
        gst_object_sync_values(GST_OBJECT(element), time);
}

gboolean keepsMeta(GstBaseTransform * /*element*/, GstBuffer * /*output*/, GstMeta *meta,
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

} // namespace mrf
