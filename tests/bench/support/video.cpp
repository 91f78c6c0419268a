// SPDX-License-Identifier: MIT

#include "support/video.h"

#include <stdexcept>

#include <gst/app/gstappsink.h>
#include <gst/video/video.h>

namespace mrf::bench {
namespace {

// DAVIS's rate, which its folders of pictures do not state.
constexpr int kDefaultFrameRate = 24;
constexpr GstClockTime kErrorPollInterval = 100 * GST_MSECOND;

Colourimetry colourimetryOf(const GstVideoInfo &info)
{
    Colourimetry result;
    if (!GST_VIDEO_INFO_IS_YUV(&info))
        result.model =
            GST_VIDEO_INFO_IS_RGB(&info) ? Colourimetry::Model::Rgb : Colourimetry::Model::Grey;
    result.fullRange = info.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
    double kr = 0;
    double kb = 0;
    if (gst_video_color_matrix_get_Kr_Kb(info.colorimetry.matrix, &kr, &kb)) {
        result.kr = static_cast<float>(kr);
        result.kb = static_cast<float>(kb);
    }
    return result;
}

Component componentOf(const GstVideoFrame &frame, unsigned index)
{
    const GstVideoFormatInfo &format = *frame.info.finfo;
    index = std::min(index, format.n_components - 1);
    return {GST_VIDEO_FRAME_COMP_DATA(&frame, index), GST_VIDEO_FRAME_COMP_STRIDE(&frame, index),
            format.pixel_stride[index], static_cast<int>(format.w_sub[index]),
            static_cast<int>(format.h_sub[index])};
}

/// The name of a folder's pictures, as multifilesrc takes it.
std::string picturePattern(const std::string &folder)
{
    std::string pattern;
    for (const char letter : folder)
        pattern.append(letter == '%' ? 2 : 1, letter);
    return pattern + "/%05d.jpg";
}

} // namespace

struct Frame::Mapping {
    explicit Mapping(GstSample *owned) : sample(owned, gst_sample_unref)
    {
        GstVideoInfo info;
        if (!gst_video_info_from_caps(&info, gst_sample_get_caps(owned)) ||
            !gst_video_frame_map(&frame, &info, gst_sample_get_buffer(owned), GST_MAP_READ))
            throw std::runtime_error("cannot map a video frame");
    }

    Mapping(const Mapping &) = delete;
    Mapping &operator=(const Mapping &) = delete;
    ~Mapping() { gst_video_frame_unmap(&frame); }

    std::shared_ptr<GstSample> sample;
    GstVideoFrame frame{};
};

Frame::Frame(GstSample *sample) : mapping_(std::make_shared<Mapping>(sample))
{
    const GstVideoFrame &frame = mapping_->frame;
    const GstVideoInfo &info = frame.info;
    view_ = {{info.width, info.height},
             {componentOf(frame, 0), componentOf(frame, 1), componentOf(frame, 2)},
             colourimetryOf(info)};
    seconds_ = info.fps_n > 0 ? static_cast<float>(info.fps_d) / static_cast<float>(info.fps_n)
                              : 1.0F / kDefaultFrameRate;
}

GstSample *Frame::sample() const
{
    return mapping_->sample.get();
}

BytePlane Frame::luma() const
{
    BytePlane plane(view_.size);
    for (int y = 0; y < plane.height(); ++y)
        std::copy_n(view_.components[0].row(y), plane.width(), plane.row(y));
    return plane;
}

VideoReader::VideoReader(const Clip &clip) : location_(clip.video)
{
    gst_init(nullptr, nullptr);
    const bool pictures = std::filesystem::is_directory(clip.video);
    const std::string description =
        (pictures ? "multifilesrc name=source caps=image/jpeg,framerate=" +
                        std::to_string(kDefaultFrameRate) + "/1 ! jpegdec"
                  : "filesrc name=source ! decodebin force-sw-decoders=true") +
        " ! videoconvert ! video/x-raw,format={I420,Y42B,Y444}"
        " ! appsink name=sink sync=false max-buffers=2";
    g_autoptr(GError) error = nullptr;
    GstElement *pipeline =
        gst_parse_launch_full(description.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
    if (!pipeline)
        throw std::runtime_error("cannot decode " + location_ + ": " + error->message);
    pipeline_.reset(GST_ELEMENT(gst_object_ref_sink(pipeline)), [](GstElement *element) {
        gst_element_set_state(element, GST_STATE_NULL);
        gst_object_unref(element);
    });
    sink_.reset(gst_bin_get_by_name(GST_BIN(pipeline), "sink"), gst_object_unref);

    g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline), "source");
    g_object_set(source, "location", (pictures ? picturePattern(location_) : location_).c_str(),
                 nullptr);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
}

std::optional<Frame> VideoReader::next()
{
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline_.get());
    GstAppSink *sink = GST_APP_SINK(sink_.get());
    for (;;) {
        if (GstSample *sample = gst_app_sink_try_pull_sample(sink, kErrorPollInterval))
            return Frame(sample);
        throwPendingError(bus, "cannot decode " + location_);
        if (gst_app_sink_is_eos(sink))
            return std::nullopt;
    }
}

std::vector<Frame> readFrames(const Clip &clip, size_t limit)
{
    VideoReader reader(clip);
    std::vector<Frame> frames;
    while (frames.size() < limit) {
        std::optional<Frame> frame = reader.next();
        if (!frame)
            break;
        frames.push_back(std::move(*frame));
    }
    return frames;
}

void throwPendingError(GstBus *bus, const std::string &context)
{
    g_autoptr(GstMessage) message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR);
    if (!message)
        return;
    g_autoptr(GError) error = nullptr;
    gst_message_parse_error(message, &error, nullptr);
    throw std::runtime_error(context + ": " + error->message);
}

} // namespace mrf::bench
