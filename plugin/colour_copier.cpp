// SPDX-License-Identifier: MIT

#include "colour_copier.h"

#include <stdexcept>

namespace mrf {
namespace {

// A converter takes a frame that fits its cache of rows for the one before.
constexpr int kCachedRows = 4;

bool encodeAlike(const GstVideoInfo &from, const GstVideoInfo &to)
{
    const Colourimetry a = colourimetryOf(from);
    const Colourimetry b = colourimetryOf(to);
    return a.model == b.model && a.fullRange == b.fullRange && a.kr == b.kr && a.kb == b.kb;
}

/// The converter writes pairs of AYUV pixels, and crashes where a row starts between two pairs.
bool hasUnalignedRows(const MappedFrame &frame)
{
    const GstVideoFrame &raw = *frame.get();
    return GST_VIDEO_FRAME_FORMAT(&raw) == GST_VIDEO_FORMAT_AYUV &&
           (GPOINTER_TO_SIZE(raw.data[0]) | raw.info.stride[0]) % 8 != 0;
}

void copyWholePixels(const MappedFrame &from, const MappedFrame &to)
{
    const auto bytesOf = [](const MappedFrame &frame) {
        return WritableComponent{static_cast<uint8_t *>(frame.get()->data[0]),
                                 frame.get()->info.stride[0]};
    };
    const Size bytes{from.size().width * from.component(0).pixelStep, from.size().height};
    copySamples(viewOf(bytesOf(from)), bytes, bytesOf(to));
}

void copyComponents(const MappedFrame &from, const MappedFrame &to)
{
    for (int c = 0; c < 3; ++c) {
        const Component source = viewOf(from.component(c));
        const Size samples = samplesOf(source, from.size());
        const int shift =
            static_cast<int>(from.get()->info.finfo->shift[c]) + from.depth() - to.depth();
        if (from.depth() == 8)
            copySamples(source, samples, to.component(c));
        else
            copyWideSamples(source, samples, shift, to.component(c));
    }
}

} // namespace

ColourCopier::ColourCopier(const GstVideoInfo &from, const GstVideoInfo &to)
    : from_(from), to_(to), way_(chooseWay(from, to))
{
}

void ColourCopier::convert(const MappedFrame &from, const MappedFrame &to)
{
    if (!converter_ || from.size().height <= kCachedRows) {
        // Dither and chroma interpolation would change samples that can pass as they are.
        converter_.reset(gst_video_converter_new(
            &from_, &to_,
            gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
                              GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE,
                              GST_VIDEO_CONVERTER_OPT_CHROMA_MODE, GST_TYPE_VIDEO_CHROMA_MODE,
                              GST_VIDEO_CHROMA_MODE_DOWNSAMPLE_ONLY, nullptr)));
    }
    if (!converter_)
        throw std::runtime_error("no conversion between the negotiated formats");
    if (!hasUnalignedRows(to)) {
        gst_video_converter_frame(converter_.get(), from.get(), to.get());
        return;
    }
    if (!aligned_) {
        GstVideoInfo info = to_;
        info.stride[0] = GST_ROUND_UP_16(info.stride[0]);
        info.size = static_cast<gsize>(info.stride[0]) * info.height;
        aligned_.emplace(info);
    }
    gst_video_converter_frame(converter_.get(), from.get(), aligned_->frame.get());
    copyWholePixels(aligned_->frame, to);
}

ColourCopier::Way ColourCopier::chooseWay(const GstVideoInfo &from, const GstVideoInfo &to)
{
    const GstVideoFormatInfo &in = *from.finfo;
    const GstVideoFormatInfo &out = *to.finfo;
    if (!encodeAlike(from, to) || GST_VIDEO_FORMAT_INFO_IS_COMPLEX(&in) ||
        in.w_sub[1] != out.w_sub[1] || in.h_sub[1] != out.h_sub[1] || in.depth[0] < out.depth[0])
        return Way::Converter;
    if (out.n_planes >= 3)
        return Way::Components;
    const bool sameLayout = in.n_planes == 1 && out.n_planes == 1 && in.w_sub[1] == 0 &&
                            in.pixel_stride[0] == out.pixel_stride[0] &&
                            std::equal(in.poffset, in.poffset + 3, out.poffset);
    return sameLayout ? Way::WholePixels : Way::Converter;
}

void ColourCopier::copy(const MappedFrame &from, const MappedFrame &to)
{
    if (way_ == Way::WholePixels)
        copyWholePixels(from, to);
    else if (way_ == Way::Components)
        copyComponents(from, to);
    else
        convert(from, to);
}

} // namespace mrf
