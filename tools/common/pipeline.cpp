// SPDX-License-Identifier: MIT

#include "common/pipeline.h"

#include <gst/app/app.h>

namespace mrf::tools {

Pipeline::Pipeline(const std::string &description)
{
    GError *failure = nullptr;
    pipeline_.reset(
        gst_parse_launch_full(description.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &failure));
    if (const Owned<GError> error{failure})
        throw Failure(std::string("GStreamer says: ") + error->message +
                      ". Install gstreamer1.0-plugins-base and gstreamer1.0-plugins-good.");
    gst_object_ref_sink(get());
    gst_pipeline_use_clock(GST_PIPELINE(get()), Owned<GstClock>(gst_system_clock_obtain()).get());
}

GstElement *Pipeline::operator[](const char *name) const
{
    GstElement *element = gst_bin_get_by_name(GST_BIN(get()), name);
    if (element)
        gst_object_unref(element);
    return element;
}

Owned<GstMessage> Pipeline::pop(GstClockTime timeout, unsigned types) const
{
    return Owned<GstMessage>(gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(get()), timeout,
                                                        static_cast<GstMessageType>(types)));
}

Owned<GstMessage> Pipeline::poll() const
{
    while (auto message = pop(0, GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING)) {
        if (message->type != GST_MESSAGE_WARNING)
            return message;
        warn(errorOf(message.get())->message);
    }
    return nullptr;
}

Owned<GError> errorOf(GstMessage *message)
{
    GError *error = nullptr;
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR)
        gst_message_parse_error(message, &error, nullptr);
    else
        gst_message_parse_warning(message, &error, nullptr);
    return Owned<GError>(error);
}

bool hasElement(const char *name)
{
    return gst_registry_check_feature_version(gst_registry_get(), name, 0, 0, 0);
}

void setProperty(GstElement *element, const char *name, const std::string &value)
{
    gst_util_set_object_arg(G_OBJECT(element), name, value.c_str());
}

void onSamples(GstElement *sink, SampleHandler handler)
{
    GstAppSinkCallbacks callbacks{};
    callbacks.new_sample = [](GstAppSink *self, gpointer data) {
        if (const Owned<GstSample> sample{gst_app_sink_try_pull_sample(self, 0)})
            (*static_cast<SampleHandler *>(data))(sample.get());
        return GST_FLOW_OK;
    };
    callbacks.eos = [](GstAppSink *, gpointer data) {
        (*static_cast<SampleHandler *>(data))(nullptr);
    };
    g_object_set(sink, "enable-last-sample", FALSE, nullptr);
    gst_app_sink_set_callbacks(GST_APP_SINK(sink), &callbacks,
                               new SampleHandler(std::move(handler)),
                               [](gpointer data) { delete static_cast<SampleHandler *>(data); });
}

void pushAt(GstElement *source, GstSample *sample, GstClockTime time)
{
    if (!sample) {
        gst_app_src_end_of_stream(GST_APP_SRC(source));
        return;
    }
    GstBuffer *original = gst_sample_get_buffer(sample);
    GstBuffer *buffer = gst_buffer_copy(original);
    // The copy shares the memory, which a pool would otherwise have to allocate again.
    if (original->pool)
        gst_buffer_add_parent_buffer_meta(buffer, original);
    buffer->pts = time;
    buffer->dts = GST_CLOCK_TIME_NONE;
    gst_app_src_set_caps(GST_APP_SRC(source), gst_sample_get_caps(sample));
    gst_app_src_push_buffer(GST_APP_SRC(source), buffer);
}

GstClockTime runningTimeOf(GstSample *sample)
{
    return gst_segment_to_running_time(gst_sample_get_segment(sample), GST_FORMAT_TIME,
                                       gst_sample_get_buffer(sample)->pts);
}

GstClockTime now()
{
    return gst_clock_get_time(Owned<GstClock>(gst_system_clock_obtain()).get());
}

} // namespace mrf::tools
