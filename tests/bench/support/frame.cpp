// SPDX-License-Identifier: MIT

#include "frame.h"

#include <stdexcept>

#include <gst/video/video.h>

namespace mrf::bench {
namespace {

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

PlaneU8 copyOf(const Component &component, Size size)
{
    PlaneU8 plane(size);
    for (int y = 0; y < size.height; ++y) {
        const uint8_t *from = component.row(y);
        uint8_t *to = plane.row(y);
        if (const auto step = component.pixelStep; step == 1)
            std::copy_n(from, size.width, to);
        else
            for (int x = 0; x < size.width; ++x)
                to[x] = from[x * step];
    }
    return plane;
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

PlaneU8 Frame::luma() const
{
    return copyOf(view_.components[0], view_.size);
}

PlaneU8 Frame::alpha() const
{
    if (!GST_VIDEO_INFO_HAS_ALPHA(&mapping_->frame.info))
        throw std::runtime_error("a frame has no alpha");
    return copyOf(componentOf(mapping_->frame, GST_VIDEO_COMP_A), view_.size);
}

} // namespace mrf::bench
