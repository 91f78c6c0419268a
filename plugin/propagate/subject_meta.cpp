// SPDX-License-Identifier: MIT

#include "propagate/subject_meta.h"

#include <gst/video/video.h>
#if MRF_HAVE_DETECTION_META
#include <gst/analytics/analytics.h>
#endif

namespace mrf {
namespace {

constexpr const char *kLabel = "subject";

/// Clips the box, since a detector's boxes may extend beyond the frame on any side.
Detection detectionOf(GQuark label, int x, int y, int64_t width, int64_t height, Size frame)
{
    const auto at = [](int64_t position, int most) {
        return static_cast<int>(std::clamp<int64_t>(position, 0, most));
    };
    const Box box{at(x, frame.width), at(y, frame.height), at(x + width, frame.width),
                  at(y + height, frame.height)};
    return {box, label == g_quark_from_static_string("face")};
}

void attachRegionOfInterest(GstBuffer *frame, const Matte &matte, int id)
{
    const Box &box = matte.box;
    GstVideoRegionOfInterestMeta *meta = gst_buffer_add_video_region_of_interest_meta(
        frame, kLabel, box.left, box.top, box.width(), box.height());
    meta->id = id;
    gst_video_region_of_interest_meta_add_param(
        meta, gst_structure_new("mrfpropagate", "confidence", G_TYPE_DOUBLE,
                                double{matte.confidence}, nullptr));
}

#if MRF_HAVE_SEGMENTATION_META
/// A GRAY8 image of `box`, with `id` where alpha is at least a half and 0 elsewhere.
GstBuffer *regionIdsOf(const PlaneU8 &alpha, const Box &box, uint8_t id)
{
    const int width = box.width();
    // segmentationoverlay takes the width for the stride.
    const size_t stride = width;
    auto *ids = static_cast<uint8_t *>(g_malloc0(stride * box.height()));
    for (int y = 0; y < box.height(); ++y) {
        const uint8_t *row = alpha.row(box.top + y) + box.left;
        std::transform(row, row + width, ids + y * stride,
                       [id](uint8_t value) { return static_cast<uint8_t>((value >> 7) * id); });
    }
    GstBuffer *mask = gst_buffer_new_wrapped(ids, stride * box.height());
    std::array<gsize, GST_VIDEO_MAX_PLANES> offsets{};
    std::array<gint, GST_VIDEO_MAX_PLANES> strides{width};
    gst_buffer_add_video_meta_full(mask, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_GRAY8, width,
                                   box.height(), 1, offsets.data(), strides.data());
    return mask;
}

void attachSegmentation(const GstAnalyticsODMtd &detection, const Matte &matte, uint8_t number)
{
    const Box box = matte.box.within(Box::of(matte.alpha.size()));
    std::array<guint, 2> ids{0, number};
    GstAnalyticsSegmentationMtd segmentation;
    if (!box.empty() &&
        gst_analytics_relation_meta_add_segmentation_mtd(
            detection.meta, regionIdsOf(matte.alpha, box, number), GST_SEGMENTATION_TYPE_INSTANCE,
            ids.size(), ids.data(), box.left, box.top, box.width(), box.height(), &segmentation))
        gst_analytics_relation_meta_set_relation(detection.meta, GST_ANALYTICS_REL_TYPE_RELATE_TO,
                                                 detection.id, segmentation.id);
}
#endif

#if MRF_HAVE_DETECTION_META
void attachAnalytics(GstBuffer *frame, const Matte &matte, [[maybe_unused]] int number)
{
    // Readers look only at a buffer's first relation meta, so an existing one is reused.
    GstAnalyticsRelationMeta *meta = gst_buffer_get_analytics_relation_meta(frame);
    if (!meta)
        meta = gst_buffer_add_analytics_relation_meta(frame);
    const Box &box = matte.box;
    GstAnalyticsODMtd detection;
    if (!gst_analytics_relation_meta_add_od_mtd(meta, g_quark_from_static_string(kLabel), box.left,
                                                box.top, box.width(), box.height(),
                                                matte.confidence, &detection))
        return;
#if MRF_HAVE_SEGMENTATION_META
    attachSegmentation(detection, matte, static_cast<uint8_t>(number));
#endif
}
#endif

} // namespace

std::vector<Detection> detectionsOf(GstBuffer *frame, Size size)
{
    std::vector<Detection> all;
    gpointer position = nullptr;
    while (const GstMeta *meta = gst_buffer_iterate_meta_filtered(
               frame, &position, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)) {
        const auto *region = reinterpret_cast<const GstVideoRegionOfInterestMeta *>(meta);
        // A start left of or above the frame is a negative number in an unsigned field.
        all.push_back(detectionOf(region->roi_type, static_cast<int>(region->x),
                                  static_cast<int>(region->y), region->w, region->h, size));
    }
#if MRF_HAVE_DETECTION_META
    GstAnalyticsRelationMeta *meta = gst_buffer_get_analytics_relation_meta(frame);
    GstAnalyticsODMtd found;
    position = nullptr;
    while (meta && gst_analytics_relation_meta_iterate(
                       meta, &position, gst_analytics_od_mtd_get_mtd_type(), &found)) {
        int x = 0;
        int y = 0;
        int width = 0;
        int height = 0;
        if (gst_analytics_od_mtd_get_location(&found, &x, &y, &width, &height, nullptr))
            all.push_back(
                detectionOf(gst_analytics_od_mtd_get_obj_type(&found), x, y, width, height, size));
    }
#endif
    std::erase_if(all, [](const Detection &detection) { return detection.box.empty(); });
    std::ranges::stable_sort(all, std::greater<>(), [](const Detection &detection) {
        return detection.box.size().area();
    });
    return all;
}

void attachSubjectMetas(GstBuffer *frame, std::span<const Matte *const> mattes)
{
    for (int number = 1; number <= std::ssize(mattes); ++number) {
        const Matte &matte = *mattes[number - 1];
        if (matte.state != TrackingState::Tracking || matte.box.empty())
            continue;
        attachRegionOfInterest(frame, matte, mattes.size() > 1 ? number : 0);
#if MRF_HAVE_DETECTION_META
        attachAnalytics(frame, matte, number);
#endif
    }
}

} // namespace mrf
