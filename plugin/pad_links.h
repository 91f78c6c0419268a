// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

#include "support.h"

// Sets up a filter's second sink pad, and keeps it out of the video's queries and events.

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

template <typename Handler>
Handler &handlerOf(GstPad *pad)
{
    return *static_cast<Handler *>(pad->chaindata);
}

/// Routes a sink pad's functions to `handler`, which then lives as long as the pad does. The pad
/// answers its own queries, from its template.
template <typename Handler>
void attachSidePad(GstPad *pad, std::unique_ptr<Handler> handler)
{
    gst_pad_set_chain_function_full(
        pad,
        [](GstPad *self, GstObject *parent, GstBuffer *buffer) {
            GstPtr<GstBuffer> owned(buffer);
            return guarded(parent, GST_FLOW_ERROR, [&] {
                return handlerOf<Handler>(self).chain(parent, std::move(owned));
            });
        },
        handler.release(), [](gpointer data) { delete static_cast<Handler *>(data); });
    gst_pad_set_event_function(pad, [](GstPad *self, GstObject *, GstEvent *event) -> gboolean {
        return handlerOf<Handler>(self).handleEvent(GstPtr<GstEvent>(event).get());
    });
    gst_pad_set_activatemode_function(
        pad, [](GstPad *self, GstObject *, GstPadMode mode, gboolean active) -> gboolean {
            handlerOf<Handler>(self).activate(active);
            return mode == GST_PAD_MODE_PUSH;
        });
    void (*linked)(GstPad *) = [](GstPad *self) { handlerOf<Handler>(self).setLinked(true); };
    void (*unlinked)(GstPad *) = [](GstPad *self) { handlerOf<Handler>(self).setLinked(false); };
    g_signal_connect(pad, "linked", G_CALLBACK(linked), nullptr);
    g_signal_connect(pad, "unlinked", G_CALLBACK(unlinked), nullptr);

    gst_pad_set_iterate_internal_links_function(
        pad, [](GstPad *, GstObject *) { return gst_iterator_new_single(GST_TYPE_PAD, nullptr); });
    GST_PAD_SET_ACCEPT_TEMPLATE(pad);
    GST_PAD_SET_ACCEPT_INTERSECT(pad); // a still image need not have a frame rate
}

} // namespace mrf
