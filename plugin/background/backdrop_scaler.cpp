// SPDX-License-Identifier: MIT

#include "background/backdrop_scaler.h"

namespace mrf {
namespace {

// If a whole frame fits GstVideoConverter's row cache, it reuses the previous frame's rows.
constexpr int kCachedRows = 4;

/// The planar format to scale in. It has the frame's subsampling, if that survives the turn.
GstVideoFormat planarFormatFor(const GstVideoFormatInfo &source, const BackdropFormat &format,
                               Orientation turn)
{
    const bool deep = source.depth[0] > 8;
    if (GST_VIDEO_FORMAT_INFO_IS_RGB(&source))
        return deep ? GST_VIDEO_FORMAT_GBR_10LE : GST_VIDEO_FORMAT_GBR;
    if (format.shiftY > 0)
        return deep ? GST_VIDEO_FORMAT_I420_10LE : GST_VIDEO_FORMAT_I420;
    if (format.shiftX > 0 && !turn.transpose)
        return deep ? GST_VIDEO_FORMAT_I422_10LE : GST_VIDEO_FORMAT_Y42B;
    return deep ? GST_VIDEO_FORMAT_Y444_10LE : GST_VIDEO_FORMAT_Y444;
}

/// The bytes of planar samples, turned.
template <typename Sample>
PlaneU8 turned(const Component &component, Size samples, Orientation turn)
{
    const Size size = turn.apply(samples);
    PlaneU8 bytes({size.width * static_cast<int>(sizeof(Sample)), size.height});
    for (int y = 0; y < samples.height; ++y) {
        for (int x = 0; x < samples.width; ++x) {
            const auto [column, row] = turn.uprightAt(x, y, size);
            std::memcpy(bytes.row(row) + column * sizeof(Sample),
                        component.row(y) + x * sizeof(Sample), sizeof(Sample));
        }
    }
    return bytes;
}

} // namespace

std::optional<BackdropView> BackdropScaler::fit(const BackdropFrame &frame,
                                                const BackdropFormat &format, Fit fit)
{
    const GstVideoInfo &info = frame.info;
    const MappedFrame source(info, frame.buffer.get(), GST_MAP_READ);
    if (!source)
        return std::nullopt;
    const Size size = source.size();
    const Placement placement(
        size, {static_cast<double>(info.par_n) / info.par_d, frame.orientation}, format, fit);
    const GstVideoFormat planar = planarFormatFor(*info.finfo, format, placement.turn);
    // The converter cannot crop a format that packs pixels in groups, as v210 does.
    const MappedFrame &plain = GST_VIDEO_FORMAT_INFO_IS_COMPLEX(info.finfo)
                                   ? unpack_(source, Box::of(size), planar, size)
                                   : source;
    const MappedFrame &scaled = scale_(plain, placement.crop, planar, placement.scaled());

    BackdropView view{scaled.view(), scaled.depth(), placement.box};
    view.picture.colourimetry = colourimetryOf(info);
    for (size_t c = 0; c < 3 && placement.turn != Orientation{}; ++c) {
        Component &component = view.picture.components[c];
        turned_[c] =
            (view.depth > 8
                 ? turned<uint16_t>
                 : turned<uint8_t>)(component, samplesOf(component, scaled.size()), placement.turn);
        component.data = turned_[c].data();
        component.stride = turned_[c].stride();
    }
    view.picture.size = placement.box.size();
    return view;
}

const MappedFrame &BackdropScaler::Resampler::operator()(const MappedFrame &source, const Box &crop,
                                                         GstVideoFormat format, Size size)
{
    GstVideoInfo target;
    gst_video_info_set_format(&target, format, size.width, size.height);
    // The converter needs the same frame rate and interlacing on both sides. With the same
    // colorimetry, it leaves the levels alone.
    GstVideoInfo from = source.get()->info;
    from.fps_n = target.fps_n;
    from.fps_d = target.fps_d;
    from.interlace_mode = target.interlace_mode;
    from.colorimetry = target.colorimetry;
    if (!result_ || !gst_video_info_is_equal(&from, &from_) ||
        !gst_video_info_is_equal(&target, &to_) || crop != crop_ ||
        std::min(crop.height(), size.height) <= kCachedRows) {
        from_ = from;
        to_ = target;
        crop_ = crop;
        result_.emplace(target);
        converter_.reset(gst_video_converter_new(
            &from_, &to_,
            gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_SRC_X, G_TYPE_INT, crop.left,
                              GST_VIDEO_CONVERTER_OPT_SRC_Y, G_TYPE_INT, crop.top,
                              GST_VIDEO_CONVERTER_OPT_SRC_WIDTH, G_TYPE_INT, crop.width(),
                              GST_VIDEO_CONVERTER_OPT_SRC_HEIGHT, G_TYPE_INT, crop.height(),
                              GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
                              GST_TYPE_VIDEO_RESAMPLER_METHOD, GST_VIDEO_RESAMPLER_METHOD_LINEAR,
                              GST_VIDEO_CONVERTER_OPT_DITHER_METHOD, GST_TYPE_VIDEO_DITHER_METHOD,
                              GST_VIDEO_DITHER_NONE, nullptr)));
    }
    if (!converter_)
        throw std::runtime_error("no conversion from the backdrop's format");
    gst_video_converter_frame(converter_.get(), source.get(), result_->frame.get());
    return result_->frame;
}

} // namespace mrf
