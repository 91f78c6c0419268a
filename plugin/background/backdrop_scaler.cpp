// SPDX-License-Identifier: MIT

#include "background/backdrop_scaler.h"

namespace mrf {
namespace {

constexpr int kMaxSide = 8192;

/// The planar format that has the samples of `canvas`, or GST_VIDEO_FORMAT_UNKNOWN.
GstVideoFormat planarFormatOf(const GstVideoFormatInfo &canvas)
{
    for (const GstVideoFormat format :
         {GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_Y42B, GST_VIDEO_FORMAT_Y444, GST_VIDEO_FORMAT_GBR,
          GST_VIDEO_FORMAT_I420_10LE, GST_VIDEO_FORMAT_I422_10LE, GST_VIDEO_FORMAT_Y444_10LE}) {
        const GstVideoFormatInfo &planar = *gst_video_format_get_info(format);
        if (GST_VIDEO_FORMAT_INFO_IS_RGB(&planar) == GST_VIDEO_FORMAT_INFO_IS_RGB(&canvas) &&
            planar.depth[0] == canvas.depth[0] && planar.w_sub[1] == canvas.w_sub[1] &&
            planar.h_sub[1] == canvas.h_sub[1])
            return format;
    }
    return GST_VIDEO_FORMAT_UNKNOWN;
}

bool isHdr(const GstVideoInfo &info)
{
    return info.colorimetry.transfer == GST_VIDEO_TRANSFER_SMPTE2084 ||
           info.colorimetry.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67;
}

/// Of a frame that is displayed with this aspect ratio. Even offsets keep chroma in place.
Box evenCentreCrop(const GstVideoInfo &info, double aspect)
{
    const Box box = centreCrop({info.width, info.height}, aspect * info.par_d / info.par_n);
    return box.moved(-(box.left % 2), -(box.top % 2));
}

GstVideoInfo infoOf(GstVideoFormat format, Size size)
{
    GstVideoInfo info;
    gst_video_info_set_format(&info, format, size.width, size.height);
    return info;
}

} // namespace

const Image3U8 *BackdropScaler::fit(const BackdropQueue::Frame &frame, const MappedFrame &canvas,
                                    const Presentation &presentation)
{
    if (frame == frame_ && orientation_ == presentation.orientation)
        return &backdrop_;
    const MappedFrame source(frame->info, frame->buffer.get(), GST_MAP_READ);
    if (!source)
        return nullptr;
    const GstVideoInfo &out = canvas.get()->info;
    const GstVideoFormat planar = planarFormatOf(*out.finfo);
    // The converter cannot crop a format that packs pixels in groups, as v210 does.
    const bool direct = !GST_VIDEO_FORMAT_INFO_IS_COMPLEX(frame->info.finfo) &&
                        planar != GST_VIDEO_FORMAT_UNKNOWN &&
                        presentation.orientation == Orientation{} &&
                        (!isHdr(out) || isHdr(frame->info));
    const Size size = canvas.size();
    const double aspect = presentation.pixelAspect * size.width / size.height;
    if (direct) {
        GstVideoInfo target = infoOf(planar, size);
        target.colorimetry = out.colorimetry;
        const MappedFrame &converted = convert(source, target, evenCentreCrop(frame->info, aspect));
        for (int c = 0; c < 3; ++c) {
            const Component samples = viewOf(converted.component(c));
            const auto [width, height] = samplesOf(samples, size);
            backdrop_[c] = readSamples({samples.data, samples.stride},
                                       {width * bytesPerSample(canvas.depth()), height});
        }
    } else {
        // Only fitBackdrop turns a picture, and puts its white at HDR's reference white.
        const double pixelAspect = static_cast<double>(frame->info.par_n) / frame->info.par_d;
        const Size square{
            static_cast<int>(std::clamp<double>(source.size().width * pixelAspect, 1, kMaxSide)),
            std::min(source.size().height, kMaxSide)};
        const Component rgba =
            viewOf(convert(source, infoOf(GST_VIDEO_FORMAT_RGBA, square), Box::of(source.size()))
                       .component(0));
        Bitmap bitmap(square);
        for (int y = 0; y < square.height; ++y)
            std::memcpy(bitmap.rowBytes(y), rgba.row(y), bitmap.row(y).size_bytes());
        for (Rgba &pixel : bitmap.pixels())
            pixel.alpha = 255;
        backdrop_ = fitBackdrop(bitmap, {canvas.canvas(), canvas.depth(), presentation}).samples;
    }
    frame_ = frame;
    orientation_ = presentation.orientation;
    return &backdrop_;
}

const MappedFrame &BackdropScaler::convert(const MappedFrame &source, const GstVideoInfo &target,
                                           const Box &crop)
{
    // The converter needs the same frame rate and interlacing on both sides.
    GstVideoInfo from = source.get()->info;
    from.fps_n = target.fps_n;
    from.fps_d = target.fps_d;
    from.interlace_mode = target.interlace_mode;
    if (!converted_ || !gst_video_info_is_equal(&from, &from_) ||
        !gst_video_info_is_equal(&target, &to_)) {
        from_ = from;
        to_ = target;
        converted_.emplace(target);
        converter_.reset(gst_video_converter_new(
            &from_, &to_,
            gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_SRC_X, G_TYPE_INT, crop.left,
                              GST_VIDEO_CONVERTER_OPT_SRC_Y, G_TYPE_INT, crop.top,
                              GST_VIDEO_CONVERTER_OPT_SRC_WIDTH, G_TYPE_INT, crop.width(),
                              GST_VIDEO_CONVERTER_OPT_SRC_HEIGHT, G_TYPE_INT, crop.height(),
                              GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
                              GST_TYPE_VIDEO_RESAMPLER_METHOD, GST_VIDEO_RESAMPLER_METHOD_LINEAR,
                              nullptr)));
    }
    if (!converter_)
        throw std::runtime_error("no conversion from the backdrop's format");
    gst_video_converter_frame(converter_.get(), source.get(), converted_->frame.get());
    return converted_->frame;
}

} // namespace mrf
