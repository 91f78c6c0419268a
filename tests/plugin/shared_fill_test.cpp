// SPDX-License-Identifier: MIT

// A420 output that shares the memory of its I420 input.

#include <gst/video/gstvideopool.h>

#include "rig.h"

namespace mrf::test {
namespace {

const void *firstByteOf(const Buffer &buffer)
{
    GstMapInfo map;
    EXPECT_TRUE(gst_buffer_map_range(buffer.get(), 0, 1, &map, GST_MAP_READ));
    const void *first = map.data;
    gst_buffer_unmap(buffer.get(), &map);
    return first;
}

Buffer inputAt(const Video &video, int frame)
{
    return timed(sceneFrame(video, Disc::at(frame)), frame);
}

bool shares(const Rig &rig, const Buffer &input)
{
    return firstByteOf(rig.process(input).buffer) == firstByteOf(input);
}

/// The same frame, in a buffer of a pool with at most so many, or with no limit for 0.
Buffer pooled(const Buffer &frame, const Video &video, guint most)
{
    g_autoptr(GstBufferPool) pool = gst_video_buffer_pool_new();
    GstStructure *config = gst_buffer_pool_get_config(pool);
    gst_buffer_pool_config_set_params(config, video.caps().get(), video.info().size, 0, most);
    EXPECT_TRUE(gst_buffer_pool_set_config(pool, config));
    gst_buffer_pool_set_active(pool, TRUE);
    GstBuffer *buffer = nullptr;
    gst_buffer_pool_acquire_buffer(pool, &buffer, nullptr);
    gst_buffer_pool_set_active(pool, FALSE);
    gst_buffer_fill(buffer, 0, firstByteOf(frame), video.info().size);
    return timed(own(buffer), 0);
}

TEST(SharedFill, GivesTheSameFramesAsACopyWhileEarlierOnesAreHeld)
{
    const Video video{"I420", 328, 250};
    const Rig sharing(seeded(), video);
    const Rig copying(seeded(), {"YV12", 328, 250});
    std::vector<std::pair<Buffer, std::vector<Pixel>>> held;
    for (int frame = 0; frame < 30; ++frame) {
        for (const Rig *rig : {&sharing, &copying}) {
            rig->set("enabled", frame == 12 ? "false" : "true");
            rig->set("feather", frame == 20 ? "3" : "0");
        }
        const Buffer input = inputAt(video, frame);
        const Image out = sharing.process(input);
        ASSERT_EQ(firstByteOf(out.buffer), firstByteOf(input));
        EXPECT_TRUE(out.pixels == copying.play(frame).pixels) << frame;
        if (frame % 7 == 3)
            held.emplace_back(out.buffer, out.pixels);
    }
    const Caps caps = Video{"A420", video.width, video.height}.caps();
    for (const auto &[buffer, pixels] : held) {
        const Buffer bare =
            own(gst_buffer_copy_region(buffer.get(), GST_BUFFER_COPY_MEMORY, 0, -1));
        EXPECT_TRUE(Image(bare, caps.get()).pixels == pixels);
    }
}

TEST(SharedFill, WritingToTheOutputChangesNeitherTheInputNorLaterFrames)
{
    const Rig rig(seeded());
    for (int frame = 0; frame < 4; ++frame) {
        const Buffer input = inputAt(rig.video, frame);
        const Image before(input, rig.video.caps().get());
        const Image out = rig.process(input);
        EXPECT_GT(out.iou(Disc::at(frame)), kMinIou);
        gst_buffer_memset(out.buffer.get(), 0, 255, gst_buffer_get_size(out.buffer.get()));
        EXPECT_TRUE(Image(input, rig.video.caps().get()).pixels == before.pixels);
    }
}

TEST(SharedFill, TheInputIsLetGoWithTheOutput)
{
    const Rig rig(seeded());
    const Buffer input = pooled(inputAt(rig.video, 0), rig.video, 0);
    EXPECT_TRUE(shares(rig, input));
    EXPECT_EQ(GST_MINI_OBJECT_REFCOUNT_VALUE(input.get()), 1);
    EXPECT_TRUE(gst_buffer_is_all_memory_writable(input.get()));
}

TEST(SharedFill, ACopyWithAParentMetaIsSharedIfItsParentMayBe)
{
    const Rig rig(seeded());
    for (const guint most : {0, 2}) {
        const Buffer parent = pooled(inputAt(rig.video, 0), rig.video, most);
        const Buffer copy = own(gst_buffer_copy(parent.get()));
        gst_buffer_add_parent_buffer_meta(copy.get(), parent.get());
        EXPECT_EQ(shares(rig, copy), most == 0);
    }
}

TEST(SharedFill, NoBufferOfALimitedPoolIsHeld)
{
    const Rig rig(seeded());
    const Buffer input = pooled(inputAt(rig.video, 0), rig.video, 2);
    const Image out = rig.process(input);
    EXPECT_EQ(GST_MINI_OBJECT_REFCOUNT_VALUE(input.get()), 1);
    EXPECT_GT(out.iou({}), kMinIou);
}

TEST(SharedFill, AFillThatIsChangedIsACopy)
{
    for (const char *property : {"despill=true", "blank-hidden=true", "alpha-mode=premultiplied"}) {
        const Rig rig(seeded(property));
        EXPECT_FALSE(shares(rig, inputAt(rig.video, 0))) << property;
    }
}

TEST(SharedFill, WideRowsAreSharedOnlyWithAReaderOfVideoMetas)
{
    const Video wide{"I420", 160, 96};
    for (const bool readsMetas : {false, true}) {
        const Rig rig("mrfpropagate fallback=opaque interactive=true");
        if (readsMetas)
            gst_harness_add_propose_allocation_meta(rig.harness, GST_VIDEO_META_API_TYPE, nullptr);
        const Buffer input = inputAt(wide, 0);
        const Image whole(input, wide.caps().get());
        GstVideoInfo layout = wide.info();
        gst_buffer_add_video_meta_full(input.get(), GST_VIDEO_FRAME_FLAG_NONE,
                                       GST_VIDEO_FORMAT_I420, rig.video.width, rig.video.height, 3,
                                       layout.offset, layout.stride);
        gst_harness_push_upstream_event(rig.harness, gst_event_new_reconfigure());
        const Image out = rig.process(input);
        EXPECT_EQ(firstByteOf(out.buffer) == firstByteOf(input), readsMetas);
        for (int y = 0; y < rig.video.height; ++y)
            for (int x = 0; x < rig.video.width; ++x)
                ASSERT_EQ(out.at(x, y), whole.at(x, y)) << x << ", " << y;
    }
}

} // namespace
} // namespace mrf::test
