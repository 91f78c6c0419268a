// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

// Keeps a filter's second sink pad out of the video's queries and events.

namespace mrf {

/// By default a src pad is linked to every sink pad, and would ask the other branch for latency.
inline GstIterator *linkToVideoSink(GstPad * /*pad*/, GstObject *parent)
{
    if (!parent)
        return nullptr;
    GValue value = G_VALUE_INIT;
    g_value_init(&value, GST_TYPE_PAD);
    g_value_set_object(&value, GST_BASE_TRANSFORM_SINK_PAD(parent));
    GstIterator *iterator = gst_iterator_new_single(GST_TYPE_PAD, &value);
    g_value_unset(&value);
    return iterator;
}

/// Makes a sink pad answer its own queries, from its template.
inline void isolateSidePad(GstPad *pad)
{
    gst_pad_set_iterate_internal_links_function(
        pad, [](GstPad *, GstObject *) { return gst_iterator_new_single(GST_TYPE_PAD, nullptr); });
    GST_PAD_SET_ACCEPT_TEMPLATE(pad);
    GST_PAD_SET_ACCEPT_INTERSECT(pad); // a still image need not have a frame rate
}

} // namespace mrf
