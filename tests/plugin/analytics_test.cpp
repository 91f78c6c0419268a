// SPDX-License-Identifier: MIT

// GStreamer's analytics metas, as seeds and as output.

#if MRF_HAVE_DETECTION_META
#include <gst/analytics/analytics.h>
#endif

#include "rig.h"

namespace mrf::test {
namespace {

#if MRF_HAVE_DETECTION_META
using Rectangle = std::array<int, 4>; // x, y, width and height

constexpr Rectangle kAroundTheDisc{16, 24, 48, 48};
constexpr Rectangle kSmall{100, 5, 20, 20};

Buffer firstFrame(const Rig &rig)
{
    return timed(sceneFrame(rig.video, Disc::at(0)), 0);
}

void detect(const Buffer &frame, const char *label, Rectangle box)
{
    GstAnalyticsRelationMeta *meta = gst_buffer_get_analytics_relation_meta(frame.get());
    GstAnalyticsODMtd added;
    gst_analytics_relation_meta_add_od_mtd(
        meta ? meta : gst_buffer_add_analytics_relation_meta(frame.get()),
        g_quark_from_string(label), box[0], box[1], box[2], box[3], 0.9F, &added);
}

void markRegion(const Buffer &frame, const char *label, Rectangle box)
{
    gst_buffer_add_video_region_of_interest_meta(frame.get(), label, box[0], box[1], box[2],
                                                 box[3]);
}

struct Detected {
    std::string label;
    Rectangle box{};
    float confidence = 0;
    GstAnalyticsODMtd handle{};
};

std::vector<Detected> detectionsOn(const Buffer &frame)
{
    std::vector<Detected> all;
    GstAnalyticsRelationMeta *meta = gst_buffer_get_analytics_relation_meta(frame.get());
    gpointer position = nullptr;
    Detected one;
    while (meta && gst_analytics_relation_meta_iterate(
                       meta, &position, gst_analytics_od_mtd_get_mtd_type(), &one.handle)) {
        auto &[x, y, width, height] = one.box;
        gst_analytics_od_mtd_get_location(&one.handle, &x, &y, &width, &height, &one.confidence);
        one.label = g_quark_to_string(gst_analytics_od_mtd_get_obj_type(&one.handle));
        all.push_back(one);
    }
    return all;
}

TEST(Analytics, TheLargestBoxOfEitherKindSeeds)
{
    for (const auto large : {detect, markRegion}) {
        for (const auto small : {detect, markRegion}) {
            const Rig rig("mrfpropagate auto-seed=roi");
            const Buffer frame = firstFrame(rig);
            small(frame, "cup", kSmall);
            large(frame, "ball", kAroundTheDisc);
            small(frame, "cup", kSmall);
            EXPECT_GT(rig.process(frame).iou(Disc::at(0)), kMinIou);
        }
    }
}

TEST(Analytics, ADetectionSeedsAsARegionWithItsLabelDoes)
{
    const auto keys = [](auto mark, const char *label) {
        const Rig rig("mrfpropagate auto-seed=roi");
        const Buffer frame = firstFrame(rig);
        mark(frame, label, kAroundTheDisc);
        return rig.process(frame).keys();
    };
    EXPECT_EQ(keys(detect, "ball"), keys(markRegion, "ball"));
    EXPECT_EQ(keys(detect, "face"), keys(markRegion, "face"));
    EXPECT_NE(keys(detect, "face"), keys(detect, "ball"));
}

TEST(Analytics, BoxesWithNothingInTheFrameAreIgnored)
{
    const Rig rig("mrfpropagate auto-seed=roi");
    const Buffer frame = firstFrame(rig);
    detect(frame, "beyond", {G_MAXINT, G_MAXINT, G_MAXINT, G_MAXINT});
    detect(frame, "before", {-500, -500, 400, 400});
    detect(frame, "inside out", {120, 90, -110, -80});
    detect(frame, "ball", kAroundTheDisc);
    EXPECT_GT(rig.process(frame).iou(Disc::at(0)), kMinIou);
}

TEST(Analytics, EachFrameHasTheSubjectOnceAndOnlyWhileItIsTracked)
{
    // The second element must pass the metas on, and both reuse their buffers.
    const Rig rig(seeded());
    const Rig after("mrfbackground", {"A420"});
    for (int frame = 0; frame < 12; ++frame) {
        const Buffer out = after.process(rig.play(frame).buffer).buffer;
        const std::vector<Detected> found = detectionsOn(out);
        ASSERT_EQ(found.size(), 1U) << frame;
        const auto *region = gst_buffer_get_video_region_of_interest_meta_id(out.get(), 0);
        ASSERT_NE(region, nullptr);
        EXPECT_EQ(found[0].label, "subject");
        EXPECT_EQ(found[0].box,
                  (Rectangle{static_cast<int>(region->x), static_cast<int>(region->y),
                             static_cast<int>(region->w), static_cast<int>(region->h)}));
        EXPECT_NEAR(found[0].box[0] + found[0].box[2] / 2.0, Disc::at(frame).x, 3);
        EXPECT_NEAR(found[0].confidence, std::stod(rig.get("confidence")), 1e-5);
    }
    g_signal_emit_by_name(rig.element(), "reset");
    EXPECT_TRUE(detectionsOn(rig.play(12).buffer).empty());
}

TEST(Analytics, TheSubjectJoinsUpstreamsDetectionsAndLeavesTheInputAlone)
{
    const Rig rig(seeded());
    const Buffer frame = firstFrame(rig);
    detect(frame, "cup", kSmall);
    const std::vector<Detected> found = detectionsOn(rig.process(frame).buffer);
    ASSERT_EQ(found.size(), 2U);
    EXPECT_EQ(found[0].box, kSmall);
    EXPECT_EQ(found[1].label, "subject");
    EXPECT_EQ(detectionsOn(frame).size(), 1U);
}
#else
TEST(Analytics, Detections)
{
    GTEST_SKIP() << "needs the analytics library of GStreamer 1.24";
}
#endif

#if MRF_HAVE_SEGMENTATION_META
TEST(Analytics, TheSegmentationIsTheMatteWithinTheDetection)
{
    const Rig rig(seeded(), {"I420", 131, 97});
    for (int frame = 0; frame < 8; ++frame) {
        const Image out = rig.play(frame);
        const Detected subject = detectionsOn(out.buffer).at(0);
        GstAnalyticsSegmentationMtd segmentation;
        gpointer position = nullptr;
        ASSERT_TRUE(gst_analytics_relation_meta_get_direct_related(
            subject.handle.meta, subject.handle.id, GST_ANALYTICS_REL_TYPE_RELATE_TO,
            gst_analytics_segmentation_mtd_get_mtd_type(), &position, &segmentation));
        ASSERT_EQ(gst_analytics_segmentation_mtd_get_region_count(&segmentation), 2U);
        EXPECT_EQ(gst_analytics_segmentation_mtd_get_region_id(&segmentation, 1), 1U);

        int left = 0;
        int top = 0;
        guint width = 0;
        guint height = 0;
        const Buffer mask = own(
            gst_analytics_segmentation_mtd_get_mask(&segmentation, &left, &top, &width, &height));
        ASSERT_EQ((Rectangle{left, top, static_cast<int>(width), static_cast<int>(height)}),
                  subject.box);
        // segmentationoverlay ignores the stride.
        ASSERT_EQ(gst_buffer_get_size(mask.get()), gsize{width} * height);
        const Image ids(mask, Video{"GRAY8", subject.box[2], subject.box[3]}.caps().get());
        for (int y = 0; y < ids.info.height; ++y)
            for (int x = 0; x < ids.info.width; ++x)
                ASSERT_EQ(ids.key(x, y), out.key(left + x, top + y) >= 128) << x << ',' << y;
    }
}
#else
TEST(Analytics, Segmentation)
{
    GTEST_SKIP() << "needs the analytics library of GStreamer 1.26";
}
#endif

} // namespace
} // namespace mrf::test
