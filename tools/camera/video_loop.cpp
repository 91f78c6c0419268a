// SPDX-License-Identifier: MIT

#include "video_loop.h"

namespace camera {
namespace {

constexpr GstClockTime kPatience = 10 * GST_SECOND;
constexpr GstClockTime kTypicalDuration = GST_SECOND / 30;

} // namespace

void setFile(const Pipeline &pipeline, const std::string &path)
{
    const Owned<char> uri(gst_filename_to_uri(path.c_str(), nullptr));
    g_object_set(pipeline["file"].get(), "uri", uri.get(), nullptr);
}

VideoLoop::VideoLoop(const std::string &path)
    : path_(path),
      pipeline_(std::string(kDecodeFile) + " ! appsink name=sink sync=false max-buffers=2"),
      sink_(pipeline_["sink"])
{
    setFile(pipeline_, path);
    gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
    const auto message = pipeline_.pop(kPatience, GST_MESSAGE_ASYNC_DONE | GST_MESSAGE_ERROR);
    if (!message || GST_MESSAGE_TYPE(message.get()) == GST_MESSAGE_ERROR)
        throw Failure(path + " is not a picture, or a video that GStreamer can decode" +
                      (message ? std::string(": ") + errorOf(message.get())->message : "."));
}

void VideoLoop::feed(GstElement *source)
{
    void (*needData)(GstElement *, guint, VideoLoop *) =
        [](GstElement *source, guint, VideoLoop *self) { self->pushNext(source); };
    g_signal_connect(source, "need-data", G_CALLBACK(needData), this);
}

Owned<GstSample> VideoLoop::pull() const
{
    GstSample *sample = nullptr;
    g_signal_emit_by_name(sink_.get(), "try-pull-sample", kPatience, &sample);
    return Owned<GstSample>(sample);
}

void VideoLoop::pushNext(GstElement *source)
{
    Owned<GstSample> sample = pull();
    if (!sample) {
        offset_ = end_;
        if (gst_element_seek_simple(pipeline_.get(), GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0))
            sample = pull();
    }
    if (!sample) {
        GST_ELEMENT_ERROR(source, STREAM, DECODE,
                          ("Cannot return to the start of %s.", path_.c_str()), (nullptr));
        return;
    }
    GstBuffer *buffer = gst_buffer_copy(gst_sample_get_buffer(sample.get()));
    const GstClockTime time = gst_segment_to_running_time(gst_sample_get_segment(sample.get()),
                                                          GST_FORMAT_TIME, GST_BUFFER_PTS(buffer));
    GST_BUFFER_PTS(buffer) = GST_CLOCK_TIME_IS_VALID(time) ? offset_ + time : end_;
    GST_BUFFER_DTS(buffer) = GST_CLOCK_TIME_NONE;
    if (!GST_BUFFER_DURATION_IS_VALID(buffer) || GST_BUFFER_DURATION(buffer) == 0)
        GST_BUFFER_DURATION(buffer) = kTypicalDuration;
    end_ = GST_BUFFER_PTS(buffer) + GST_BUFFER_DURATION(buffer);
    g_object_set(source, "caps", gst_sample_get_caps(sample.get()), nullptr);
    GstFlowReturn flow = GST_FLOW_OK;
    g_signal_emit_by_name(source, "push-buffer", buffer, &flow);
    gst_buffer_unref(buffer);
}

} // namespace camera
