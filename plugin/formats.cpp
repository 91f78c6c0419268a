// SPDX-License-Identifier: MIT

#include "formats.h"

#include <algorithm>
#include <array>
#include <vector>

#include "frames.h"

namespace mrf {
namespace {

constexpr int kMaxSide = 8192;

struct Format {
    const char *name;
    FormatSet set;
    // The nearest 8-bit format without alpha, and the nearest of any depth with it.
    const char *opaque;
    const char *withAlpha;
};

constexpr std::array kFormats{
    Format{"AYUV", kAlphaSet, "Y444", "AYUV"},
    Format{"BGRA", kAlphaSet, "BGRx", "BGRA"},
    Format{"RGBA", kAlphaSet, "RGBx", "RGBA"},
    Format{"ARGB", kAlphaSet, "xRGB", "ARGB"},
    Format{"ABGR", kAlphaSet, "xBGR", "ABGR"},
    Format{"A420", kAlphaSet, "I420", "A420"},
    Format{"A444_10LE", kDeepAlphaSet, "Y444", "A444_10LE"},
    Format{"A422_10LE", kDeepAlphaSet, "Y42B", "A422_10LE"},
    Format{"A420_10LE", kDeepAlphaSet, "I420", "A420_10LE"},
    Format{"I420", kOpaqueSet, "I420", "A420"},
    Format{"YV12", kOpaqueSet, "YV12", "A420"},
    Format{"NV12", kOpaqueSet, "NV12", "A420"},
    Format{"NV21", kOpaqueSet, "NV21", "A420"},
    Format{"YUY2", kOpaque422Set, "YUY2", "AYUV"},
    Format{"UYVY", kOpaque422Set, "UYVY", "AYUV"},
    Format{"Y42B", kOpaque422Set, "Y42B", "AYUV"},
    Format{"Y444", kOpaqueSet, "Y444", "AYUV"},
    Format{"BGRx", kOpaqueSet, "BGRx", "BGRA"},
    Format{"RGBx", kOpaqueSet, "RGBx", "RGBA"},
    Format{"xRGB", kOpaqueSet, "xRGB", "ARGB"},
    Format{"xBGR", kOpaqueSet, "xBGR", "ABGR"},
    Format{"RGB", kOpaqueSet, "RGB", "RGBA"},
    Format{"BGR", kOpaqueSet, "BGR", "BGRA"},
    Format{"v210", kDeepOpaqueSet, "Y42B", "A422_10LE"},
    Format{"I422_10LE", kDeepOpaqueSet, "Y42B", "A422_10LE"},
    Format{"Y444_10LE", kDeepOpaqueSet, "Y444", "A444_10LE"},
    Format{"I420_10LE", kDeepOpaqueSet, "I420", "A420_10LE"},
    Format{"P010_10LE", kDeepOpaqueSet, "I420", "A420_10LE"},
    Format{"GRAY8", kGreySet, "I420", "AYUV"},
};

GstVideoFormat parse(const char *name)
{
    return gst_video_format_from_string(name);
}

const Format *find(GstVideoFormat wanted)
{
    const auto *found = std::ranges::find_if(
        kFormats, [&](const Format &format) { return parse(format.name) == wanted; });
    return found == kFormats.end() ? nullptr : found;
}

std::vector<GstVideoFormat> formatsOf(unsigned sets)
{
    std::vector<GstVideoFormat> formats;
    for (const Format &format : kFormats)
        if (format.set & sets)
            formats.push_back(parse(format.name));
    guint count = 0;
    const GstVideoFormat *all = gst_video_formats_raw(&count);
    if (sets & kOtherSet)
        std::copy_if(all, all + count, std::back_inserter(formats), [](GstVideoFormat format) {
            return !find(format) && gst_video_format_get_info(format)->unpack_func;
        });
    return formats;
}

/// The native format that loses least of `format`, with 10 bits only if `keepDepth`.
const Format &nearestNative(const GstVideoFormatInfo &format, bool keepDepth)
{
    if (const Format *own = find(format.format))
        return *own;
    const bool alpha = GST_VIDEO_FORMAT_INFO_HAS_ALPHA(&format);
    const size_t chroma = format.h_sub[1] > 0 ? 2 : format.w_sub[1] > 0 ? 1 : 0;
    const char *name = nullptr;
    if (keepDepth && format.depth[0] > 8)
        name = alpha ? std::array{"A444_10LE", "A422_10LE", "A420_10LE"}[chroma]
                     : std::array{"Y444_10LE", "I422_10LE", "I420_10LE"}[chroma];
    else if (GST_VIDEO_FORMAT_INFO_IS_RGB(&format))
        name = alpha ? "RGBA" : "RGBx";
    else if (GST_VIDEO_FORMAT_INFO_IS_GRAY(&format))
        name = "GRAY8";
    else
        name = alpha ? std::array{"AYUV", "AYUV", "A420"}[chroma]
                     : std::array{"Y444", "Y42B", "I420"}[chroma];
    return *find(parse(name));
}

GstPtr<GstCaps> rawCaps(const std::vector<GstVideoFormat> &formats)
{
    GstPtr<GstCaps> caps(gst_video_make_raw_caps(formats.data(), formats.size()));
    gst_caps_set_simple(caps.get(), "width", GST_TYPE_INT_RANGE, 1, kMaxSide, "height",
                        GST_TYPE_INT_RANGE, 1, kMaxSide, nullptr);
    return caps;
}

} // namespace

GstPtr<GstCaps> capsOf(unsigned sets, unsigned fallbackSets)
{
    GstPtr<GstCaps> caps = rawCaps(formatsOf(sets));
    if (fallbackSets != 0)
        gst_caps_append(caps.get(), rawCaps(formatsOf(fallbackSets)).release());
    return caps;
}

bool isReadable(GstVideoFormat format)
{
    return find(format) || format == GST_VIDEO_FORMAT_GBR_10LE ||
           format == GST_VIDEO_FORMAT_GBRA_10LE;
}

GstVideoInfo readableInfoFor(const GstVideoInfo &input, const GstVideoInfo &output)
{
    const bool deep =
        GST_VIDEO_INFO_COMP_DEPTH(&input, 0) > 8 && GST_VIDEO_INFO_COMP_DEPTH(&output, 0) > 8;
    if (deep && GST_VIDEO_INFO_IS_RGB(&input))
        return withFormat(input, GST_VIDEO_INFO_HAS_ALPHA(&input) ? GST_VIDEO_FORMAT_GBRA_10LE
                                                                  : GST_VIDEO_FORMAT_GBR_10LE);
    GstVideoInfo info = withFormat(input, parse(nearestNative(*input.finfo, deep).name));
    // Deep grey becomes luma.
    if (GST_VIDEO_INFO_IS_YUV(&info) && GST_VIDEO_INFO_IS_GRAY(&input)) {
        info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
        if (colourimetryOf(input).fullRange)
            info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
    }
    return info;
}

GstVideoInfo withFormat(const GstVideoInfo &info, GstVideoFormat format)
{
    GstVideoInfo result;
    gst_video_info_set_interlaced_format(&result, format, info.interlace_mode, info.width,
                                         info.height);
    result.colorimetry = info.colorimetry;
    result.chroma_site = info.chroma_site;
    return result;
}

bool checkInterlaceMode(GstElement *element, const GstVideoInfo &info)
{
    if (info.interlace_mode != GST_VIDEO_INTERLACE_MODE_FIELDS &&
        info.interlace_mode != GST_VIDEO_INTERLACE_MODE_ALTERNATE)
        return true;
    GST_ELEMENT_ERROR(element, STREAM, FORMAT,
                      ("Video with interlace-mode=%s is not supported. Put deinterlace first.",
                       gst_video_interlace_mode_to_string(info.interlace_mode)),
                      (nullptr));
    return false;
}

GstPtr<GstCaps> capsOfAnyFormat()
{
    guint count = 0;
    const GstVideoFormat *all = gst_video_formats_raw(&count);
    std::vector<GstVideoFormat> formats;
    std::copy_if(all, all + count, std::back_inserter(formats), [](GstVideoFormat format) {
        const GstVideoFormatInfo *info = gst_video_format_get_info(format);
        return info->unpack_func && info->pack_lines == 1 && !GST_VIDEO_FORMAT_INFO_IS_TILED(info);
    });
    return rawCaps(formats);
}

void addPadTemplate(GstElementClass *element, const char *name, GstPadDirection direction,
                    GstPadPresence presence, const GstPtr<GstCaps> &caps)
{
    GST_MINI_OBJECT_FLAG_SET(caps.get(), GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
    gst_element_class_add_pad_template(element,
                                       gst_pad_template_new(name, direction, presence, caps.get()));
}

GstPtr<GstCaps> keyCaps()
{
    std::vector<GstVideoFormat> formats = formatsOf(kOpaqueSet | kOpaque422Set | kDeepOpaqueSet);
    std::erase_if(formats, [](GstVideoFormat format) {
        return GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format));
    });
    GstPtr<GstCaps> caps = capsOf(kGreySet);
    gst_caps_append(caps.get(), rawCaps(formats).release());
    return caps;
}

GstPtr<GstCaps> previewCaps()
{
    return capsOf(kOpaqueSet | kOpaque422Set | kAlphaSet);
}

std::vector<const char *> preferredOutputs(const GstVideoInfo &input, bool wantAlpha)
{
    const Format &own = nearestNative(*input.finfo, true);
    const bool deep = GST_VIDEO_INFO_COMP_DEPTH(&input, 0) > 8;
    std::vector<const char *> names;
    if (deep && !wantAlpha) {
        if (input.finfo->h_sub[1] > 0)
            names = {"I420_10LE", "P010_10LE"};
        if (input.finfo->w_sub[1] > 0)
            names.insert(names.end(), {"I422_10LE", "v210"});
        names.insert(names.end(), {"Y444_10LE", "I422_10LE", "v210", "I420_10LE", "P010_10LE"});
    }
    if (!wantAlpha)
        names.push_back(own.opaque);
    names.push_back(own.withAlpha);
    if (deep)
        names.insert(names.end(), {"A444_10LE", "A422_10LE"});
    // Staying in YUV or in RGB avoids a matrix conversion.
    for (const bool sameModel : {true, false})
        for (const Format &format : kFormats) {
            const bool isRgb =
                GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(parse(format.name)));
            if ((isRgb == bool{GST_VIDEO_INFO_IS_RGB(&input)}) == sameModel)
                names.push_back(format.name);
        }
    return names;
}

} // namespace mrf
