// SPDX-License-Identifier: MIT

#include "cut/output_format.h"

#include "formats.h"

namespace mrf::tools::cut {
namespace {

GstVideoFormat formatFor(const GstVideoInfo &in, Container container, Content content)
{
    const bool alpha = content == Content::Alpha;
    const bool deep = GST_VIDEO_INFO_COMP_DEPTH(&in, 0) > 8 && content != Content::Matte;
    const bool isYuv = GST_VIDEO_INFO_IS_YUV(&in);
    const auto planar = [&](GstVideoFormat full, GstVideoFormat half, GstVideoFormat quarter) {
        return !isYuv || in.finfo->w_sub[1] == 0 ? full
                                                 : (in.finfo->h_sub[1] == 0 ? half : quarter);
    };
    if (container == Container::Mov)
        return alpha ? GST_VIDEO_FORMAT_A444_10LE : GST_VIDEO_FORMAT_I422_10LE;
    if (container == Container::Webm)
        return alpha ? (deep ? GST_VIDEO_FORMAT_A420_10LE : GST_VIDEO_FORMAT_A420)
                     : (deep ? GST_VIDEO_FORMAT_I420_10LE : GST_VIDEO_FORMAT_I420);
    // H.264 has no odd sizes in 4:2:0.
    if (container == Container::Mp4 && (in.width % 2 != 0 || in.height % 2 != 0))
        return deep ? GST_VIDEO_FORMAT_Y444_10LE : GST_VIDEO_FORMAT_Y444;
    if (container == Container::Mp4)
        return deep ? GST_VIDEO_FORMAT_I420_10LE : GST_VIDEO_FORMAT_I420;
    if (content == Content::Matte)
        return GST_VIDEO_FORMAT_GRAY8;
    if (deep && (container == Container::Pictures || GST_VIDEO_INFO_IS_RGB(&in)))
        return alpha ? GST_VIDEO_FORMAT_GBRA_10LE : GST_VIDEO_FORMAT_GBR_10LE;
    if (container == Container::Pictures)
        return alpha ? GST_VIDEO_FORMAT_RGBA : GST_VIDEO_FORMAT_RGB;
    if (!deep && !isYuv)
        return alpha ? GST_VIDEO_FORMAT_BGRA : GST_VIDEO_FORMAT_BGRx;
    if (alpha)
        return planar(GST_VIDEO_FORMAT_A444_10LE, GST_VIDEO_FORMAT_A422_10LE,
                      deep ? GST_VIDEO_FORMAT_A420_10LE : GST_VIDEO_FORMAT_A420);
    return deep ? planar(GST_VIDEO_FORMAT_Y444_10LE, GST_VIDEO_FORMAT_I422_10LE,
                         GST_VIDEO_FORMAT_I420_10LE)
                : planar(GST_VIDEO_FORMAT_Y444, GST_VIDEO_FORMAT_Y42B, GST_VIDEO_FORMAT_I420);
}

} // namespace

GstVideoInfo outputInfoFor(const Source &source, Container container, Content content)
{
    const GstVideoInfo &in = source.info;
    GstVideoInfo out = withFormat(in, formatFor(in, container, content));
    out.par_n = in.par_n;
    out.par_d = in.par_d;
    out.fps_n = in.fps_n;
    out.fps_d = in.fps_d;
    GST_VIDEO_INFO_FIELD_ORDER(&out) = GST_VIDEO_INFO_FIELD_ORDER(&in);
    GstVideoColorimetry &colours = out.colorimetry;
    if (content == Content::Matte)
        gst_video_colorimetry_from_string(&colours, GST_VIDEO_COLORIMETRY_BT709);
    if (!GST_VIDEO_INFO_IS_YUV(&out)) {
        colours.matrix = GST_VIDEO_INFO_IS_RGB(&out) ? GST_VIDEO_COLOR_MATRIX_RGB
                                                     : GST_VIDEO_COLOR_MATRIX_UNKNOWN;
        colours.range = GST_VIDEO_COLOR_RANGE_0_255;
        return out;
    }
    if (!GST_VIDEO_INFO_IS_YUV(&in))
        colours.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
    // ProRes has no full range, and many players of the others ignore it.
    if (container != Container::Mkv || !GST_VIDEO_INFO_IS_YUV(&in))
        colours.range = GST_VIDEO_COLOR_RANGE_16_235;
    return out;
}

double leastBytesPerPixel(Container container, Content content)
{
    if (container == Container::Mp4 || container == Container::Webm || content == Content::Matte)
        return 0.005;
    return content == Content::Alpha ? 0.1 : 0.3;
}

} // namespace mrf::tools::cut
