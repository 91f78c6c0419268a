// SPDX-License-Identifier: MIT

#include "propagate/input_converter.h"

#include "formats.h"

namespace mrf {
namespace {

GstVideoInfo narrowInfoFor(const GstVideoInfo &in)
{
    if (GST_VIDEO_INFO_IS_RGB(&in))
        return withFormat(in, GST_VIDEO_FORMAT_GBR);
    if (in.finfo->w_sub[1] == 0)
        return withFormat(in, GST_VIDEO_FORMAT_Y444);
    return withFormat(in, in.finfo->h_sub[1] > 0 ? GST_VIDEO_FORMAT_I420 : GST_VIDEO_FORMAT_Y42B);
}

} // namespace

InputConverter::InputConverter(const GstVideoInfo &in, const GstVideoInfo &out)
{
    GstVideoInfo info = in;
    if (!isReadable(GST_VIDEO_INFO_FORMAT(&in))) {
        info = readableInfoFor(in, out);
        unpacker_.emplace(in, info);
        unpacked_.emplace(info);
    }
    if (!GST_VIDEO_INFO_IS_GRAY(&out))
        copier_.emplace(info, out);
    if (GST_VIDEO_INFO_COMP_DEPTH(&info, 0) > 8) {
        narrower_.emplace(info, narrowInfoFor(info));
        narrowed_.emplace(narrowInfoFor(info));
    }
}

const MappedFrame &InputConverter::readable(const MappedFrame &in)
{
    if (!unpacked_)
        return in;
    unpacker_->copy(in, unpacked_->like(in));
    return unpacked_->frame;
}

FrameView InputConverter::trackerInput(const MappedFrame &in, PictureRows rows)
{
    if (narrowed_)
        narrower_->copy(in, narrowed_->like(in));
    FrameView view = narrowed_ ? narrowed_->frame.view() : in.view();
    if (!rows.isField())
        return view;
    for (size_t c = 0; c < 3; ++c) {
        Component &component = view.components[c];
        PlaneU8 &plane = deinterlaced_[c];
        plane = deinterlace(component, samplesOf(component, view.size), rows);
        component = {plane.data(), plane.stride(), 1, component.shiftX, component.shiftY};
    }
    return view;
}

void InputConverter::copyToOutput(const MappedFrame &in, const MappedFrame &out)
{
    if (copier_)
        copier_->copy(in, out);
}

void InputConverter::copyToPreview(const MappedFrame &in, const MappedFrame &preview)
{
    const GstVideoInfo &info = preview.get()->info;
    if (!previewer_ || !gst_video_info_is_equal(&info, &previewInfo_)) {
        previewInfo_ = info;
        previewer_.emplace(in.get()->info, info);
    }
    previewer_->copy(in, preview);
}

} // namespace mrf
