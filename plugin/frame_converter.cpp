// SPDX-License-Identifier: MIT

#include "frame_converter.h"

#include <stdexcept>

#include "formats.h"
#include "image/v210.h"

namespace mrf {
namespace {

// If a whole frame fits GstVideoConverter's row cache, it reuses the previous frame's rows.
constexpr int kCachedRows = 4;

/// Whether the two formats have the same samples, apart from their depth.
bool haveSameSampling(const GstVideoInfo &from, const GstVideoInfo &to)
{
    return encodeAlike(colourimetryOf(from), colourimetryOf(to)) &&
           from.finfo->w_sub[1] == to.finfo->w_sub[1] && from.finfo->h_sub[1] == to.finfo->h_sub[1];
}

/// The converter writes pairs of AYUV pixels, and crashes where a row starts between two pairs.
bool hasUnalignedRows(const MappedFrame &frame)
{
    const GstVideoFrame &raw = *frame.get();
    return GST_VIDEO_FRAME_FORMAT(&raw) == GST_VIDEO_FORMAT_AYUV &&
           (GPOINTER_TO_SIZE(raw.data[0]) | raw.info.stride[0]) % 8 != 0;
}

/// For a frame with one plane.
WritableComponent bytesOf(const MappedFrame &frame)
{
    return {static_cast<uint8_t *>(frame.get()->data[0]), frame.get()->info.stride[0]};
}

void copyWholePixels(const MappedFrame &from, const MappedFrame &to)
{
    const Size bytes{from.size().width * from.component(0).pixelStep, from.size().height};
    forEachStrip(bytes, kStripRows, [&](int top, Size strip) {
        copySamples(viewOf(fromRow(bytesOf(from), top)), strip, fromRow(bytesOf(to), top));
    });
}

void copyComponents(const MappedFrame &from, PictureRows rows, const MappedFrame &to)
{
    forEachStrip(rows.of(from.size()), kStripRows, [&](int top, Size strip) {
        for (int c = 0; c < 3; ++c) {
            const Component source = viewOf(fromRow(rows.of(from.component(c)), top));
            const WritableComponent target = fromRow(rows.of(to.component(c)), top);
            const int shift =
                static_cast<int>(from.get()->info.finfo->shift[c]) + from.depth() - to.depth();
            if (from.depth() == 8)
                copySamples(source, samplesOf(source, strip), target);
            else
                copyWideSamples(source, samplesOf(source, strip), shift, target);
        }
    });
}

void copyV210(const MappedFrame &from, const MappedFrame &to)
{
    const WritableComponent groups = bytesOf(from);
    const std::array planes = to.canvas().components;
    forEachStrip(from.size(), kStripRows, [&](int top, Size strip) {
        for (int y = top; y < top + strip.height; ++y)
            unpackV210(groups.row(y), strip.width, to.depth(),
                       {planes[0].row(y), planes[1].row(y), planes[2].row(y)});
    });
}

} // namespace

FrameConverter::FrameConverter(const GstVideoInfo &from, const GstVideoInfo &to)
    : from_(from), to_(to), path_(choosePath(from, to))
{
    // The converter rejects a difference in these, though only the caps' notation differs.
    to_.fps_n = from_.fps_n;
    to_.fps_d = from_.fps_d;
    to_.interlace_mode = from_.interlace_mode;
}

void FrameConverter::convert(const MappedFrame &from, const MappedFrame &to)
{
    if (!converter_ || from.size().height <= kCachedRows) {
        // Dither and chroma interpolation would alter samples that need no conversion.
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
    if (!scratch_) {
        GstVideoInfo info = to_;
        info.stride[0] = GST_ROUND_UP_16(info.stride[0]);
        info.size = static_cast<gsize>(info.stride[0]) * info.height;
        scratch_.emplace(info);
    }
    gst_video_converter_frame(converter_.get(), from.get(), scratch_->like(to).get());
    copyWholePixels(scratch_->frame, to);
}

void FrameConverter::recode(const MappedFrame &from, const MappedFrame &to)
{
    if (from.format() == GST_VIDEO_FORMAT_v210) {
        if (!scratch_)
            scratch_.emplace(withFormat(from_, GST_VIDEO_FORMAT_I422_10LE));
        copyV210(from, scratch_->like(from));
    }
    const MappedFrame &planar = scratch_ ? scratch_->frame : from;
    // Filling the fourth byte too makes one pass of it.
    const WritableComponent fourth = to.alphaOrPadding();
    for (const PictureRows rows : from.pictures())
        convertColours(
            rows.of(planar.view()), planar.sampleDepth(),
            {rows.of(to.canvas()), fourth.pixelStep == 4 ? rows.of(fourth) : WritableComponent()},
            to.depth());
}

FrameConverter::Path FrameConverter::choosePath(const GstVideoInfo &from, const GstVideoInfo &to)
{
    const GstVideoFormatInfo &in = *from.finfo;
    const GstVideoFormatInfo &out = *to.finfo;
    if (!isReadable(in.format))
        return Path::Converter;
    if (!encodeAlike(colourimetryOf(from), colourimetryOf(to)) || in.depth[0] < out.depth[0])
        return Path::Colours;
    if (!haveSameSampling(from, to))
        return Path::Converter;
    if (out.n_planes >= 3)
        return in.format == GST_VIDEO_FORMAT_v210 ? Path::V210 : Path::Components;
    const bool sameLayout = in.n_planes == 1 && out.n_planes == 1 && in.w_sub[1] == 0 &&
                            in.pixel_stride[0] == out.pixel_stride[0] &&
                            std::equal(in.poffset, in.poffset + 3, out.poffset);
    return sameLayout ? Path::WholePixels : Path::Converter;
}

bool FrameConverter::keepsSamples() const
{
    return haveSameSampling(from_, to_) && from_.finfo->depth[0] == to_.finfo->depth[0];
}

void FrameConverter::copy(const MappedFrame &from, const MappedFrame &to)
{
    if (path_ == Path::WholePixels)
        copyWholePixels(from, to);
    else if (path_ == Path::Components)
        for (const PictureRows rows : from.pictures())
            copyComponents(from, rows, to);
    else if (path_ == Path::V210)
        copyV210(from, to);
    else if (path_ == Path::Colours)
        recode(from, to);
    else
        convert(from, to);
}

} // namespace mrf
