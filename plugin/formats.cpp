// SPDX-License-Identifier: MIT

#include "formats.h"

#include <algorithm>
#include <array>
#include <vector>

#include "frames.h"

namespace mrf {
namespace {

constexpr int kMaxSide = 8192;
constexpr const char *kFullRangeGrey = "1:4:0:0";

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

/// Output formats, best first.
std::vector<const char *> preferences(const GstVideoInfo &input, bool wantAlpha)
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

/// Narrows `caps` to one value of a field, if they allow it.
bool prefer(GstPtr<GstCaps> &caps, const char *field, const char *value)
{
    if (!value)
        return false;
    const GstPtr<GstCaps> wanted(
        gst_caps_new_simple("video/x-raw", field, G_TYPE_STRING, value, nullptr));
    GstPtr<GstCaps> narrowed(
        gst_caps_intersect_full(caps.get(), wanted.get(), GST_CAPS_INTERSECT_FIRST));
    if (gst_caps_is_empty(narrowed.get()))
        return false;
    caps = std::move(narrowed);
    return true;
}

void preferColourOf(const GstVideoInfo &input, const GstVideoFormatInfo &output,
                    GstPtr<GstCaps> &caps)
{
    if (GST_VIDEO_FORMAT_INFO_IS_GRAY(&output)) {
        prefer(caps, "colorimetry", kFullRangeGrey);
        return;
    }
    GstVideoColorimetry colorimetry = input.colorimetry;
    if (GST_VIDEO_FORMAT_INFO_IS_RGB(&output)) {
        colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_RGB;
        if (!GST_VIDEO_INFO_IS_RGB(&input))
            colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
    } else if (GST_VIDEO_INFO_IS_RGB(&input)) {
        if (colourimetryOf(input).transfer == Colourimetry::Transfer::Sdr)
            return; // other elements expect the default for the size
        colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT2020;
        colorimetry.range = GST_VIDEO_COLOR_RANGE_16_235;
    } else if (colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_RGB) {
        colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT601;
    }
    prefer(caps, "colorimetry", GstPtr<char>(gst_video_colorimetry_to_string(&colorimetry)).get());
    if (output.w_sub[1] > 0 && input.chroma_site != GST_VIDEO_CHROMA_SITE_UNKNOWN)
        prefer(caps, "chroma-site",
               GstPtr<char>(gst_video_chroma_site_to_string(input.chroma_site)).get());
}

bool hasField(const GstCaps *caps, const char *field)
{
    for (guint i = 0; i < gst_caps_get_size(caps); ++i)
        if (gst_structure_has_field(gst_caps_get_structure(caps, i), field))
            return true;
    return false;
}

/// A field that the input leaves out has its default value, which the output must not contradict.
void fixateAbsentFields(const GstStructure *input, GstStructure *output)
{
    const auto absent = [&](const char *field) {
        return !gst_structure_has_field(input, field) && gst_structure_has_field(output, field);
    };
    if (absent("pixel-aspect-ratio"))
        gst_structure_fixate_field_nearest_fraction(output, "pixel-aspect-ratio", 1, 1);
    if (absent("framerate"))
        gst_structure_fixate_field_nearest_fraction(output, "framerate", 0, 1);
    for (const char *field : {"field-order", "multiview-flags", "views"})
        if (absent(field) && !gst_value_is_fixed(gst_structure_get_value(output, field)))
            gst_structure_remove_field(output, field);
}

} // namespace

GstPtr<GstCaps> capsOf(unsigned sets, unsigned fallbackSets)
{
    GstPtr<GstCaps> caps = rawCaps(formatsOf(sets));
    if (fallbackSets != 0)
        gst_caps_append(caps.get(), rawCaps(formatsOf(fallbackSets)).release());
    return caps;
}

bool isNative(GstVideoFormat format)
{
    return find(format) != nullptr;
}

GstVideoInfo nativeInfoFor(const GstVideoInfo &input, const GstVideoInfo &output)
{
    const Format &format = nearestNative(*input.finfo, GST_VIDEO_INFO_COMP_DEPTH(&output, 0) > 8);
    GstVideoInfo info = withFormat(input, parse(format.name));
    // Deep RGB and grey become YUV, as the output is.
    if (GST_VIDEO_INFO_IS_YUV(&info) && !GST_VIDEO_INFO_IS_YUV(&input))
        info.colorimetry = output.colorimetry;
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

GstCaps *reformatCaps(GstCaps *caps, const GstPtr<GstCaps> &formats, GstCaps *filter)
{
    GstPtr<GstCaps> pictures(gst_caps_new_empty());
    for (guint i = 0; i < gst_caps_get_size(caps); ++i) {
        GstStructure *structure = gst_structure_copy(gst_caps_get_structure(caps, i));
        gst_structure_remove_fields(structure, "format", "colorimetry", "chroma-site", nullptr);
        pictures.reset(gst_caps_merge_structure_full(
            pictures.release(), structure, gst_caps_features_copy(gst_caps_get_features(caps, i))));
    }
    GstPtr<GstCaps> result(gst_caps_intersect_full(gst_caps_is_any(caps) ? caps : pictures.get(),
                                                   formats.get(), GST_CAPS_INTERSECT_FIRST));
    return filter ? gst_caps_intersect_full(filter, result.get(), GST_CAPS_INTERSECT_FIRST)
                  : result.release();
}

GstCaps *fixateOutput(GstCaps *input, GstCaps *candidates, bool wantAlpha)
{
    GstPtr<GstCaps> caps(candidates);
    GstVideoInfo info;
    const GstStructure *given = gst_caps_get_structure(input, 0);
    for (const auto &[field, value] :
         {std::pair{"interlace-mode", "progressive"}, {"multiview-mode", "mono"}})
        if (!gst_structure_has_field(given, field) && hasField(caps.get(), field))
            prefer(caps, field, value);
    if (gst_video_info_from_caps(&info, input)) {
        for (const char *name : preferences(info, wantAlpha)) {
            if (prefer(caps, "format", name)) {
                preferColourOf(info, *gst_video_format_get_info(parse(name)), caps);
                break;
            }
        }
    }
    caps.reset(gst_caps_make_writable(gst_caps_truncate(caps.release())));
    if (!gst_caps_is_empty(caps.get()))
        fixateAbsentFields(given, gst_caps_get_structure(caps.get(), 0));
    return gst_caps_fixate(caps.release());
}

GstPtr<GstCaps> matteCapsFor(GstCaps *video)
{
    GstPtr<GstCaps> caps(gst_caps_copy(video));
    gst_structure_remove_fields(gst_caps_get_structure(caps.get(), 0), "chroma-site",
                                "mastering-display-info", "content-light-level", nullptr);
    gst_caps_set_simple(caps.get(), "format", G_TYPE_STRING, "GRAY8", "colorimetry", G_TYPE_STRING,
                        kFullRangeGrey, nullptr);
    return caps;
}

} // namespace mrf
