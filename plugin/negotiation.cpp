// SPDX-License-Identifier: MIT

#include "negotiation.h"

#include "frames.h"

namespace mrf {
namespace {

constexpr const char *kFullRangeGrey = "1:4:0:0";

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
        if (!colourimetryOf(input).isHdr())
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

/// The same video, in those of the formats that the pad's peer takes.
GstPtr<GstCaps> acceptedByPeer(GstPad *pad, GstCaps *video, const GstPtr<GstCaps> &formats)
{
    const GstPtr<GstCaps> offered(reformatCaps(video, formats, nullptr));
    const GstPtr<GstCaps> answer(gst_pad_peer_query_caps(pad, offered.get()));
    return GstPtr<GstCaps>(
        gst_caps_intersect_full(answer.get(), offered.get(), GST_CAPS_INTERSECT_FIRST));
}

} // namespace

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
        for (const char *name : preferredOutputs(info, wantAlpha)) {
            if (prefer(caps, "format", name)) {
                preferColourOf(info, *gst_video_format_get_info(gst_video_format_from_string(name)),
                               caps);
                break;
            }
        }
    }
    caps.reset(gst_caps_make_writable(gst_caps_truncate(caps.release())));
    if (!gst_caps_is_empty(caps.get()))
        fixateAbsentFields(given, gst_caps_get_structure(caps.get(), 0));
    return gst_caps_fixate(caps.release());
}

GstPtr<GstCaps> negotiateKey(GstCaps *video, GstPad *pad)
{
    GstPtr<GstCaps> grey(gst_caps_copy(video));
    GstStructure *fields = gst_caps_get_structure(grey.get(), 0);
    gst_structure_remove_fields(fields, "mastering-display-info", "content-light-level", nullptr);
    const GstPtr<GstCaps> own(gst_caps_copy(grey.get()));
    gst_structure_remove_field(fields, "chroma-site");
    gst_structure_set(fields, "format", G_TYPE_STRING, "GRAY8", "colorimetry", G_TYPE_STRING,
                      kFullRangeGrey, nullptr);
    GstPtr<GstCaps> accepted = acceptedByPeer(pad, own.get(), keyCaps());
    GstVideoInfo info;
    if (gst_caps_is_empty(accepted.get()) || gst_caps_can_intersect(accepted.get(), grey.get()) ||
        !gst_video_info_from_caps(&info, video))
        return grey;
    info.colorimetry.range = GST_VIDEO_COLOR_RANGE_16_235;
    if (!GST_VIDEO_INFO_IS_RGB(&info))
        gst_caps_set_simple(own.get(), "colorimetry", G_TYPE_STRING,
                            GstPtr<char>(gst_video_colorimetry_to_string(&info.colorimetry)).get(),
                            nullptr);
    return GstPtr<GstCaps>(fixateOutput(own.get(), accepted.release(), false));
}

GstPtr<GstCaps> negotiatePreview(GstCaps *video, GstPad *pad)
{
    GstPtr<GstCaps> accepted = acceptedByPeer(pad, video, previewCaps());
    // If the peer takes nothing, the first buffer makes that an error.
    if (gst_caps_is_empty(accepted.get()))
        accepted.reset(reformatCaps(video, previewCaps(), nullptr));
    return GstPtr<GstCaps>(fixateOutput(video, accepted.release(), false));
}

} // namespace mrf
