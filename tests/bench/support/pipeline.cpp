// SPDX-License-Identifier: MIT

#include "pipeline.h"

#include <iostream>
#include <stdexcept>

#include <gst/app/app.h>

namespace mrf::bench {
namespace {

constexpr GstClockTime kErrorPollInterval = 100 * GST_MSECOND;

void stopAndRelease(GstElement *pipeline)
{
    gst_element_set_state(pipeline, GST_STATE_NULL);
    gst_object_unref(pipeline);
}

} // namespace

Pipeline::Pipeline(const std::string &launch, std::string name) : name_(std::move(name))
{
    gst_init(nullptr, nullptr);
    const std::string whole =
        launch + " ! appsink name=sink sync=false max-buffers=2 enable-last-sample=false";
    g_autoptr(GError) error = nullptr;
    GstElement *pipeline =
        gst_parse_launch_full(whole.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
    if (!pipeline)
        throw std::runtime_error(name_ + ": " + error->message);
    pipeline_.reset(GST_ELEMENT(gst_object_ref_sink(pipeline)), stopAndRelease);
    if (gst_element_set_state(pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE) {
        readMessages();
        throw std::runtime_error(name_ + ": the pipeline does not start");
    }
}

void Pipeline::push(const Frame &frame, double seconds)
{
    g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline_.get()), "source");
    if (position_ == 0)
        gst_app_src_set_caps(GST_APP_SRC(source), gst_sample_get_caps(frame.sample()));
    GstBuffer *buffer = gst_buffer_copy(gst_sample_get_buffer(frame.sample())); // shares pixels
    buffer->pts = position_;
    buffer->dts = GST_CLOCK_TIME_NONE;
    buffer->duration = static_cast<GstClockTime>(seconds * GST_SECOND);
    GST_BUFFER_FLAG_UNSET(buffer, GST_BUFFER_FLAG_DISCONT);
    position_ += buffer->duration;
    gst_app_src_push_buffer(GST_APP_SRC(source), buffer);
}

void Pipeline::pushMask(const PlaneU8 &mask, double seconds)
{
    g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline_.get()), "masks");
    g_autoptr(GstCaps) caps =
        gst_caps_new_simple("video/x-raw", "format", G_TYPE_STRING, "GRAY8", "width", G_TYPE_INT,
                            mask.width(), "height", G_TYPE_INT, mask.height(), nullptr);
    gst_app_src_set_caps(GST_APP_SRC(source), caps);
    const gsize stride = GST_ROUND_UP_4(mask.width());
    GstBuffer *buffer = gst_buffer_new_allocate(nullptr, stride * mask.height(), nullptr);
    gst_buffer_memset(buffer, 0, 0, stride * mask.height());
    for (int y = 0; y < mask.height(); ++y)
        gst_buffer_fill(buffer, y * stride, mask.row(y), mask.width());
    buffer->pts = position_;
    buffer->duration = static_cast<GstClockTime>(seconds * GST_SECOND);
    gst_app_src_push_buffer(GST_APP_SRC(source), buffer);
}

std::optional<Frame> Pipeline::pull()
{
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(pipeline_.get()), "sink");
    std::optional<Frame> frame;
    do {
        if (GstSample *sample =
                gst_app_sink_try_pull_sample(GST_APP_SINK(sink), kErrorPollInterval))
            frame.emplace(sample);
        readMessages();
    } while (!frame && !gst_app_sink_is_eos(GST_APP_SINK(sink)));
    return frame;
}

Frame Pipeline::process(const Frame &frame)
{
    push(frame);
    return pullAnswer();
}

Frame Pipeline::pullAnswer()
{
    std::optional<Frame> result = pull();
    if (!result)
        throw std::runtime_error(name_ + ": the stream ended early");
    return std::move(*result);
}

void Pipeline::readMessages()
{
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline_.get());
    for (;;) {
        g_autoptr(GstMessage) message = gst_bus_pop(bus);
        g_autoptr(GError) error = nullptr;
        if (!message)
            return;
        if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
            gst_message_parse_error(message, &error, nullptr);
            throw std::runtime_error(name_ + ": " + error->message);
        }
        if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_WARNING) {
            gst_message_parse_warning(message, &error, nullptr);
            std::cerr << name_ << ": warning: " << error->message << '\n';
        }
    }
}

std::string launchValue(const std::string &text)
{
    std::string value = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\')
            value += '\\';
        value += letter;
    }
    return value + '"';
}

} // namespace mrf::bench
