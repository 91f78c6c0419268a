// SPDX-License-Identifier: MIT

/**
 * SECTION:element-mrfpropagate
 * @title: mrfpropagate
 *
 * Tracks a subject that is marked once, and gives every frame an alpha matte. The mark is a mask
 * from #GstMrfPropagate:mask-location, the `mask_sink` pad or #GstMrfPropagate::set-mask; or a
 * #GstMrfPropagate:box, #GstMrfPropagate:points or strokes. #GstMrfPropagate:auto-seed finds a
 * subject with no mark. With #GstMrfPropagate:object-model, one point marks a whole object.
 *
 * With #GstMrfPropagate:max-subjects it tracks several, and each has a `mask_src_%u` pad.
 *
 * Each change of a subject's state posts an element message named `mrfpropagate`, with the
 * fields `subject`, `state`, `confidence`, `timestamp`, `stream-time` and `running-time`. Each
 * change of #GstMrfPropagate:presence posts one named `mrfpropagate-presence`.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 compositor name=mix ! video/x-raw,format=BGRA ! videoconvert ! autovideosink \
 *   filesrc location=in.mp4 ! decodebin ! mrfpropagate mask-location=first.png ! mix.
 * ]|
 *
 * Since: 0.1
 */

#include "elements.h"
#include "filter_hooks.h"
#include "propagate/properties/properties.h"
#include "propagate/signals.h"

using namespace mrf;

struct GstMrfPropagate {
    GstVideoFilter parent;
    PropagateElement *state;
    GstPadChainFunction base_chain;
};

struct GstMrfPropagateClass {
    GstVideoFilterClass parent_class;
};

G_DEFINE_TYPE(GstMrfPropagate, gst_mrf_propagate, GST_TYPE_VIDEO_FILTER)
GST_ELEMENT_REGISTER_DEFINE(mrfpropagate, "mrfpropagate", GST_RANK_NONE,
                            gst_mrf_propagate_get_type())

namespace {

GstPtr<GstCaps> input_caps()
{
    return capsOf(kGreySet | kOpaqueSet | kOpaque422Set | kAlphaSet | kDeepOpaqueSet,
                  kDeepAlphaSet | kOtherSet);
}

unsigned formats_of(Output output)
{
    if (output == Output::Mask || output == Output::Labels)
        return kGreySet;
    return output == Output::Alpha ? kAlphaSet | kDeepAlphaSet
                                   : kOpaqueSet | kOpaque422Set | kAlphaSet;
}

PropagateElement &element_of(gpointer element)
{
    return *static_cast<GstMrfPropagate *>(element)->state;
}

GstBaseTransformClass *base_class()
{
    return GST_BASE_TRANSFORM_CLASS(gst_mrf_propagate_parent_class);
}

void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    setProperty(element_of(object), id, value);
    if (g_str_equal(spec->name, "output"))
        gst_base_transform_reconfigure_src(GST_BASE_TRANSFORM(object));
}

void get_property(GObject *object, guint id, GValue *value, GParamSpec * /*spec*/)
{
    getProperty(element_of(object), id, value);
}

void finalize(GObject *object)
{
    delete &element_of(object);
    G_OBJECT_CLASS(gst_mrf_propagate_parent_class)->finalize(object);
}

GstPad *request_new_pad(GstElement *element, GstPadTemplate *pad_template, const gchar *name,
                        const GstCaps * /*caps*/)
{
    return guarded<GstPad *>(element, nullptr, [&] {
        return element_of(element).requestPads().request(pad_template, name);
    });
}

void release_pad(GstElement *element, GstPad *pad)
{
    element_of(element).requestPads().release(pad);
}

GstStateChangeReturn change_state(GstElement *element, GstStateChange transition)
{
    MaskQueue &masks = element_of(element).requestPads().masks();
    const bool stopping = transition == GST_STATE_CHANGE_PAUSED_TO_READY;
    // The base class takes the stream lock, which is held while a frame waits for its mask or for
    // a detector.
    if (stopping) {
        masks.setVideoFlushing(true);
        element_of(element).cancelDetection();
    }
    const GstStateChangeReturn result =
        GST_ELEMENT_CLASS(gst_mrf_propagate_parent_class)->change_state(element, transition);
    if (stopping)
        masks.startFlush(); // the mask pad ends this flush when it starts again
    return result;
}

GstCaps *transform_caps(GstBaseTransform *base, GstPadDirection direction, GstCaps *caps,
                        GstCaps *filter)
{
    const Output output = element_of(base).options().get().output;
    return reformatCaps(caps, direction == GST_PAD_SINK ? capsOf(formats_of(output)) : input_caps(),
                        filter);
}

GstCaps *fixate_caps(GstBaseTransform *base, GstPadDirection direction, GstCaps *caps,
                     GstCaps *candidates)
{
    if (direction == GST_PAD_SRC)
        return gst_caps_fixate(candidates);
    return fixateOutput(caps, outputCandidates(base, caps, candidates),
                        element_of(base).options().get().output == Output::Alpha);
}

gboolean decide_allocation(GstBaseTransform *base, GstQuery *query)
{
    // First, since the base class removes the metas.
    return guarded(base, [&] { element_of(base).setAllocation(query); }) &&
           base_class()->decide_allocation(base, query);
}

GstFlowReturn prepare_output_buffer(GstBaseTransform *base, GstBuffer *input, GstBuffer **output)
{
    if (!element_of(base).sharesFill(input))
        return base_class()->prepare_output_buffer(base, input, output);
    *output = gst_buffer_new();
    base_class()->copy_metadata(base, input, *output);
    return GST_FLOW_OK;
}

gboolean src_event(GstBaseTransform *base, GstEvent *event)
{
    if (GST_EVENT_TYPE(event) == GST_EVENT_SEEK)
        return element_of(base).requestPads().seek(event, base_class()->src_event);
    if (GST_EVENT_TYPE(event) == GST_EVENT_NAVIGATION)
        guarded(base, [&] { element_of(base).navigate(event); });
    return base_class()->src_event(base, event);
}

gboolean query(GstBaseTransform *base, GstPadDirection direction, GstQuery *query)
{
    if (!base_class()->query(base, direction, query))
        return FALSE;
    if (direction == GST_PAD_SRC && GST_QUERY_TYPE(query) == GST_QUERY_LATENCY) {
        gboolean live = FALSE;
        GstClockTime min = 0;
        GstClockTime max = 0;
        gst_query_parse_latency(query, &live, &min, &max);
        const GstClockTime own = live ? element_of(base).latency() : 0;
        gst_query_set_latency(query, live, min + own,
                              GST_CLOCK_TIME_IS_VALID(max) ? max + own : max);
    }
    return TRUE;
}

/// Wraps the base class's chain function, which handles only one output.
GstFlowReturn chain(GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
    const GstClockTime timestamp = GST_BUFFER_PTS(buffer);
    const GstClockTime duration = GST_BUFFER_DURATION(buffer);
    RequestPads &pads = element_of(parent).requestPads();
    const RequestPads::SrcPads others = pads.srcPads();
    pads.stalls().enter(StallMonitor::Phase::Processing);
    GstFlowReturn flow =
        reinterpret_cast<GstMrfPropagate *>(parent)->base_chain(pad, parent, buffer);
    flow = element_of(parent).endChain(flow);
    for (const auto &other : others)
        flow = other->finishFrame(flow, timestamp, duration);
    pads.stalls().enter(StallMonitor::Phase::Upstream);
    return flow;
}

} // namespace

PropagateElement &mrf::propagateElementOf(GstElement *element)
{
    return element_of(element);
}

static void gst_mrf_propagate_class_init(GstMrfPropagateClass *klass)
{
    GObjectClass *object = G_OBJECT_CLASS(klass);
    object->set_property = set_property;
    object->get_property = get_property;
    object->finalize = finalize;
    installProperties(object);
    installSignals(G_TYPE_FROM_CLASS(klass));

    GstElementClass *element = GST_ELEMENT_CLASS(klass);
    gst_element_class_set_static_metadata(
        element, "Subject matte", "Filter/Effect/Video",
        "Tracks a subject that is marked once, and gives every frame an alpha matte",
        "The mrfpropagate project");
    addPadTemplate(element, "sink", GST_PAD_SINK, GST_PAD_ALWAYS, input_caps());
    addPadTemplate(element, "src", GST_PAD_SRC, GST_PAD_ALWAYS,
                   capsOf(kGreySet | kOpaqueSet | kOpaque422Set | kAlphaSet | kDeepAlphaSet));
    addPadTemplate(element, "mask_sink", GST_PAD_SINK, GST_PAD_REQUEST, capsOfAnyFormat());
    addPadTemplate(element, "mask_src", GST_PAD_SRC, GST_PAD_REQUEST, keyCaps());
    addPadTemplate(element, "mask_src_%u", GST_PAD_SRC, GST_PAD_REQUEST, keyCaps());
    addPadTemplate(element, "preview_src", GST_PAD_SRC, GST_PAD_REQUEST, previewCaps());
    element->request_new_pad = request_new_pad;
    element->release_pad = release_pad;
    element->change_state = change_state;

    GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS(klass);
    base->transform_caps = transform_caps;
    base->fixate_caps = fixate_caps;
    base->decide_allocation = decide_allocation;
    base->prepare_output_buffer = prepare_output_buffer;
    base->src_event = src_event;
    base->query = query;
    installFilterHooks<element_of>(GST_VIDEO_FILTER_CLASS(klass));
}

static void gst_mrf_propagate_init(GstMrfPropagate *self)
{
    self->state = new PropagateElement(&self->parent);
    GstPad *sink = GST_BASE_TRANSFORM_SINK_PAD(self);
    self->base_chain = GST_PAD_CHAINFUNC(sink);
    gst_pad_set_chain_function(sink, chain);
}
