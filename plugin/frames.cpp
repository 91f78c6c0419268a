// SPDX-License-Identifier: MIT

#include "frames.h"

namespace mrf {
namespace {

/// GStreamer does not validate a video meta, and asserts if it contradicts the caps.
bool metaFits(const GstVideoInfo &info, GstBuffer *buffer)
{
    const GstVideoMeta *meta = gst_buffer_get_video_meta(buffer);
    return !meta || (meta->format == GST_VIDEO_INFO_FORMAT(&info) &&
                     meta->width >= static_cast<guint>(info.width) &&
                     meta->height >= static_cast<guint>(info.height));
}

} // namespace

MappedFrame::MappedFrame(const GstVideoInfo &info, GstBuffer *buffer, GstMapFlags flags)
    : size_{info.width, info.height},
      mapped_(gst_buffer_get_size(buffer) > 0 && metaFits(info, buffer) &&
              gst_video_frame_map(
                  &frame_, &info, buffer,
                  static_cast<GstMapFlags>(int{flags} | int{GST_VIDEO_FRAME_MAP_FLAG_NO_REF})))
{
}

MappedFrame::~MappedFrame()
{
    if (mapped_)
        gst_video_frame_unmap(&frame_);
}

WritableComponent MappedFrame::component(int index) const
{
    const GstVideoFormatInfo &format = *frame_.info.finfo;
    // GStreamer 1.22 gives the offset of P010's V in samples, not in bytes.
    const guint correction = format.bits > 8 ? format.poffset[index] % 2 : 0;
    return {GST_VIDEO_FRAME_COMP_DATA(&frame_, index) + correction,
            GST_VIDEO_FRAME_COMP_STRIDE(&frame_, index), format.pixel_stride[index],
            static_cast<int>(format.w_sub[index]), static_cast<int>(format.h_sub[index])};
}

SampleDepth MappedFrame::sampleDepth() const
{
    return {depth(), static_cast<int>(frame_.info.finfo->shift[0])};
}

WritableComponent MappedFrame::alphaOrPadding() const
{
    if (hasAlpha())
        return alpha();
    const GstVideoFormatInfo &format = *frame_.info.finfo;
    if (format.pixel_stride[0] != 4)
        return {};
    const bool comesLast = std::min(format.poffset[0], format.poffset[2]) == 0;
    return {static_cast<uint8_t *>(frame_.data[0]) + (comesLast ? 3 : 0), frame_.info.stride[0], 4};
}

MutableFrameView MappedFrame::canvas() const
{
    return {size_,
            {component(0), component(isGrey() ? 0 : 1), component(isGrey() ? 0 : 2)},
            colourimetryOf(frame_.info)};
}

FrameView MappedFrame::view() const
{
    const auto [size, components, colourimetry] = canvas();
    return {
        size, {viewOf(components[0]), viewOf(components[1]), viewOf(components[2])}, colourimetry};
}

std::vector<PictureRows> MappedFrame::pictures() const
{
    // Each field needs a row of chroma.
    if (!GST_VIDEO_FRAME_IS_INTERLACED(&frame_) || size_.height < 4)
        return {PictureRows{}};
    // Video that does not state its order is taken as top field first, as all HD formats are.
    const bool stated = frame_.info.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED ||
                        GST_BUFFER_FLAG_IS_SET(frame_.buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED) ||
                        GST_VIDEO_INFO_FIELD_ORDER(&frame_.info) != GST_VIDEO_FIELD_ORDER_UNKNOWN;
    if (stated && !GST_VIDEO_FRAME_IS_TFF(&frame_))
        return {kBottomField, kTopField};
    return {kTopField, kBottomField};
}

Component MappedFrame::narrowAlpha(PlaneU8 &storage) const
{
    if (depth() == 8)
        return viewOf(alpha());
    if (storage.size() != size_)
        storage = PlaneU8(size_);
    copyWideSamples(viewOf(alpha()), size_, depth() - 8, {storage.data(), storage.stride()});
    return viewOf(storage);
}

void MappedFrame::clearPadding() const
{
    // Default layouts have no padding at aligned sizes, and a larger memory may hold other images.
    const bool mayBePadded = size_.width % 8 != 0 || size_.height % 4 != 0 ||
                             GST_VIDEO_FRAME_FORMAT(&frame_) == GST_VIDEO_FORMAT_v210;
    GstVideoInfo plain;
    gst_video_info_set_interlaced_format(&plain, GST_VIDEO_FRAME_FORMAT(&frame_),
                                         frame_.info.interlace_mode, size_.width, size_.height);
    if (mayBePadded && frame_.map[0].size == plain.size)
        std::memset(frame_.map[0].data, 0, plain.size);
}

ScratchFrame::ScratchFrame(const GstVideoInfo &info)
    : buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr)),
      frame(info, buffer.get(), GST_MAP_READWRITE)
{
    if (!frame)
        throw std::bad_alloc();
}

const MappedFrame &ScratchFrame::like(const MappedFrame &source) const
{
    frame.get()->flags = source.get()->flags;
    return frame;
}

Colourimetry colourimetryOf(const GstVideoInfo &info)
{
    Colourimetry result;
    if (!GST_VIDEO_INFO_IS_YUV(&info))
        result.model =
            GST_VIDEO_INFO_IS_RGB(&info) ? Colourimetry::Model::Rgb : Colourimetry::Model::Grey;
    result.fullRange = info.colorimetry.range == GST_VIDEO_COLOR_RANGE_UNKNOWN
                           ? !GST_VIDEO_INFO_IS_YUV(&info)
                           : info.colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255;
    double kr = 0;
    double kb = 0;
    if (gst_video_color_matrix_get_Kr_Kb(info.colorimetry.matrix, &kr, &kb)) {
        result.kr = static_cast<float>(kr);
        result.kb = static_cast<float>(kb);
    }
    if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084)
        result.transfer = Colourimetry::Transfer::Pq;
    else if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67)
        result.transfer = Colourimetry::Transfer::Hlg;
    else if (info.colorimetry.transfer == GST_VIDEO_TRANSFER_SRGB)
        result.transfer = Colourimetry::Transfer::Srgb;
    if (info.colorimetry.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020)
        result.primaries = Colourimetry::Primaries::Bt2020;
    else if (info.colorimetry.primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432)
        result.primaries = Colourimetry::Primaries::DisplayP3;
    return result;
}

} // namespace mrf
