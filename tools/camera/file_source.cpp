// SPDX-License-Identifier: MIT

#include "file_source.h"

#include <fstream>

#include <gst/app/app.h>
#include <gst/base/gsttypefindhelper.h>

namespace mrf::tools::camera {
namespace {

constexpr GstClockTime kPatience = 20 * GST_SECOND;

SampleHandler withTimes(FrameHandler handler)
{
    return [handler = std::move(handler), next = GstClockTime{0}](GstSample *sample) mutable {
        GstClockTime time = sample ? runningTimeOf(sample) : next;
        time = GST_CLOCK_TIME_IS_VALID(time) ? time : next;
        const GstClockTime duration = sample ? gst_sample_get_buffer(sample)->duration : 0;
        next = time + (GST_CLOCK_TIME_IS_VALID(duration) ? duration : VideoFormat().period());
        handler(sample, time);
    };
}

} // namespace

FileSource::FileSource(std::string path, bool inRealTime, FrameHandler onFrame,
                       FrameHandler onSound)
    : path_(std::move(path)), onSound_(std::move(onSound)),
      pipeline_(std::string(kDecodeFile) +
                " ! appsink name=sink sync=" + (inRealTime ? "true" : "false"))
{
    if (mediaTypeOf(path_).starts_with("image/"))
        throw Failure(path_ + " is a picture. --input takes a video, and --image a background.");
    void (*added)(GstElement *, GstPad *, FileSource *) =
        [](GstElement *, GstPad *pad, FileSource *self) { self->linkSound(pad); };
    if (onSound_)
        g_signal_connect(pipeline_["file"], "pad-added", G_CALLBACK(added), this);
    onSamples(pipeline_["sink"], withTimes(std::move(onFrame)));
    std::string problem = prerollFile(pipeline_, path_);
    const Owned<GstSample> first(
        problem.empty() ? gst_app_sink_try_pull_preroll(GST_APP_SINK(pipeline_["sink"]), 0)
                        : nullptr);
    if (!first)
        throw Failure("Cannot play " + path_ + ": " +
                      (problem.empty() ? "it has no frames." : problem));
    format_ = VideoFormat(gst_sample_get_caps(first.get()));
}

void FileSource::linkSound(GstPad *pad)
{
    const Owned<GstCaps> caps(gst_pad_query_caps(pad, nullptr));
    if (!gst_structure_has_name(gst_caps_get_structure(caps.get(), 0), "audio/x-raw") ||
        hasSound_.exchange(true))
        return;
    GstElement *branch = gst_parse_bin_from_description(
        "queue max-size-buffers=0 max-size-time=0 ! appsink name=sound sync=false async=false",
        TRUE, nullptr);
    gst_bin_add(GST_BIN(pipeline_.get()), branch);
    onSamples(pipeline_["sound"], withTimes(onSound_));
    gst_element_sync_state_with_parent(branch);
    gst_pad_link(pad, Owned<GstPad>(gst_element_get_static_pad(branch, "sink")).get());
}

void FileSource::update() const
{
    if (const Owned<GstMessage> end = pipeline_.poll(); end && end->type == GST_MESSAGE_ERROR)
        throw Failure("Cannot play " + path_ + ": " + errorOf(end.get())->message);
}

std::string prerollFile(const Pipeline &pipeline, const std::string &path)
{
    const Owned<char> uri(gst_filename_to_uri(path.c_str(), nullptr));
    g_object_set(pipeline["file"], "uri", uri.get(), nullptr);
    gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
    while (const Owned<GstMessage> message = pipeline.pop(
               kPatience, GST_MESSAGE_ASYNC_DONE | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING)) {
        if (message->type == GST_MESSAGE_ASYNC_DONE)
            return "";
        const Owned<GError> error = errorOf(message.get());
        if (g_error_matches(error.get(), GST_PARSE_ERROR, GST_PARSE_ERROR_DELAYED_LINK))
            return "it has no video that GStreamer can decode.";
        if (message->type == GST_MESSAGE_ERROR)
            return error->message;
    }
    return "it gives no frame.";
}

std::string mediaTypeOf(const std::string &path)
{
    std::string start(4096, 0);
    std::ifstream file(path, std::ios::binary);
    start.resize(file.read(start.data(), std::ssize(start)).gcount());
    const Owned<GstCaps> type(gst_type_find_helper_for_data(
        nullptr, reinterpret_cast<const guint8 *>(start.data()), start.size(), nullptr));
    return type ? gst_structure_get_name(gst_caps_get_structure(type.get(), 0)) : "";
}

} // namespace mrf::tools::camera
