// SPDX-License-Identifier: MIT

// Formats, sizes, memory layout and metas.

#include <map>

#include "rig.h"

namespace mrf::test {
namespace {

struct Family {
    const char *input;
    const char *output;
};

void PrintTo(const Family &family, std::ostream *out)
{
    *out << family.input;
}

constexpr std::array<Family, 25> kFamilies{{
    {"I420", "A420"},
    {"YV12", "A420"},
    {"NV12", "A420"},
    {"NV21", "A420"},
    {"A420", "A420"},
    {"YUY2", "AYUV"},
    {"UYVY", "AYUV"},
    {"Y42B", "AYUV"},
    {"Y444", "AYUV"},
    {"AYUV", "AYUV"},
    {"GRAY8", "AYUV"},
    {"RGB", "RGBA"},
    {"BGR", "BGRA"},
    {"RGBx", "RGBA"},
    {"BGRx", "BGRA"},
    {"xRGB", "ARGB"},
    {"xBGR", "ABGR"},
    {"RGBA", "RGBA"},
    {"BGRA", "BGRA"},
    {"ARGB", "ARGB"},
    {"ABGR", "ABGR"},
    {"v210", "A422_10LE"},
    {"I422_10LE", "A422_10LE"},
    {"I420_10LE", "A420_10LE"},
    {"P010_10LE", "A420_10LE"},
}};

testing::AssertionResult sameColour(const Image &a, const Image &b)
{
    const int unused = a.info.finfo->bits > 8 ? 6 : 0;
    for (size_t i = 0; i < a.pixels.size(); ++i)
        for (size_t c = 1; c < 4; ++c)
            if (a.pixels[i][c] >> unused != b.pixels[i][c] >> unused)
                return testing::AssertionFailure()
                       << "pixel " << i << " is " << testing::PrintToString(b.pixels[i]) << ", not "
                       << testing::PrintToString(a.pixels[i]);
    return testing::AssertionSuccess();
}

using Format = testing::TestWithParam<Family>;
INSTANTIATE_TEST_SUITE_P(, Format, testing::ValuesIn(kFamilies), testing::PrintToStringParamName());

TEST_P(Format, GainsAlphaAndKeepsItsSamples)
{
    for (const auto &[width, height] : {std::pair{128, 96}, {131, 97}, {1, 1}, {2, 2}, {3, 5}}) {
        const Rig rig(seeded(), {GetParam().input, width, height});
        rig.play(0);
        const Image in(timed(sceneFrame(rig.video, Disc::at(1)), 1), rig.video.caps().get());
        const Image out = rig.process(in.buffer);
        EXPECT_EQ(out.format(), GetParam().output);
        EXPECT_EQ(out.info.colorimetry.range, in.info.colorimetry.range);
        EXPECT_TRUE(sameColour(in, out)) << width;
        EXPECT_TRUE(width < 100 || out.iou(Disc::at(1)) > kMinIou) << width;
    }
}

TEST_P(Format, GivesOneKeyInEveryOutput)
{
    const Video video{GetParam().input, 67, 49};
    const std::vector<int> keys = Rig(seeded("output=mask"), video).play(0, 1);
    for (const std::string format : {"AYUV", "BGRA", "ARGB", "A420", "A422_10LE"})
        EXPECT_EQ(Rig(seeded(), video, ("video/x-raw,format=" + format).c_str()).play(0, 1), keys)
            << format;
    EXPECT_TRUE(Rig(seeded("output=overlay"), video).play(0).keyIs(255));
}

TEST_P(Format, BlanksWhatIsHidden)
{
    const Rig rig(seeded("blank-hidden=true"), {GetParam().input, 131, 97});
    const Image black(rig.video.paint([](int, int) {
        return Pixel{255, 0, 0, 0};
    }),
                      rig.video.caps().get());
    const Image out = rig.play(0);
    const int tolerance = out.info.finfo->bits > 8 ? 256 : 1;
    for (size_t c = 1; c < 4; ++c) {
        EXPECT_NEAR(out.at(130, 96)[c], black.at(130, 96)[c], tolerance);
        EXPECT_EQ(out.at(0, 0)[c], out.at(130, 96)[c]);
    }
    EXPECT_EQ(out.at(40, 48), Rig(seeded(), rig.video).play(0).at(40, 48));
}

TEST(Frames, DespillGivesSoftPixelsTheSubjectsColourAndLeavesTheRest)
{
    // The subject is orange, and fades into blue from column 56 to column 72.
    const auto alphaAt = [](int x) { return std::clamp((72 - x) * 16, 0, 255); };
    for (const char *format : {"BGRA", "AYUV", "I420", "YUY2", "I422_10LE"}) {
        const Video video{format};
        const Video grey{"GRAY8"};
        const auto keyed = [&](const std::string &launch) {
            const Rig rig(launch, video);
            EXPECT_TRUE(setMask(rig.element(), grey, grey.paint([&](int x, int) {
                return Pixel{255, alphaAt(x), alphaAt(x), alphaAt(x)};
            })));
            return rig.processAt(video.paint([&](int x, int) {
                return Pixel{255, alphaAt(x), 40 + alphaAt(x) / 2, 255 - alphaAt(x)};
            }),
                                 0);
        };
        const Image plain = keyed("mrfpropagate");
        const Image despilled = keyed("mrfpropagate despill=true");
        EXPECT_EQ(despilled.keys(), plain.keys()) << format;
        for (const int x : {0, 52, 76, 127})
            EXPECT_EQ(despilled.at(x, 48), plain.at(x, 48)) << format << ", column " << x;
        for (size_t c = 1; c < 4; ++c) {
            const int subject = plain.at(0, 48)[c];
            EXPECT_NEAR(despilled.at(64, 48)[c], subject,
                        std::abs(plain.at(64, 48)[c] - subject) / 8.0)
                << format;
        }
    }
}

TEST(Frames, RangeMatrixAndInterlacingPassAndChangeNoMatte)
{
    for (const char *more : {",colorimetry=1:4:0:0", ",colorimetry=bt709", ",colorimetry=bt2020",
                             ",interlace-mode=interleaved"}) {
        const Rig rig(seeded(), {"I420", 128, 96, more});
        rig.play(0, 2);
        const Image out = rig.play(3);
        const GstVideoInfo in = rig.video.info();
        EXPECT_TRUE(gst_video_colorimetry_is_equal(&out.info.colorimetry, &in.colorimetry)) << more;
        EXPECT_EQ(out.info.interlace_mode, in.interlace_mode);
        EXPECT_GT(out.iou(Disc::at(3)), kMinIou) << more;
    }
}

TEST(Frames, ColourIsConvertedWhereDownstreamRequiresIt)
{
    const Image rgb = Rig(seeded(), {"RGB"}).play(0);
    const Image out =
        Rig(seeded(), {"I420", 128, 96, ",colorimetry=1:3:0:0"}, "video/x-raw,format=RGBA").play(0);
    for (size_t c = 1; c < 4; ++c)
        EXPECT_NEAR(out.at(40, 48)[c], rgb.at(40, 48)[c], 6);
}

TEST(Frames, OffersNothingWhereDownstreamWantsOtherMemory)
{
    const Rig rig("mrfpropagate");
    gst_harness_set_sink_caps_str(rig.harness, "video/x-raw(memory:GLMemory)");
    EXPECT_TRUE(
        gst_caps_is_empty(own(gst_pad_peer_query_caps(rig.harness->srcpad, nullptr)).get()));
}

TEST(Frames, TheMatteIsFullRange)
{
    const Image out = Rig(seeded("output=mask")).play(0);
    EXPECT_EQ(out.info.colorimetry.range, GST_VIDEO_COLOR_RANGE_0_255);
    EXPECT_EQ(out.key(40, 48), 255);
    EXPECT_EQ(out.key(100, 48), 0);
}

TEST(Frames, AlphaThatCameInIsMultipliedIn)
{
    for (const char *format : {"BGRA", "AYUV", "A420"}) {
        const Rig rig(seeded(), {format});
        const Image out = rig.process(rig.video.paint([](int x, int y) {
            return Pixel{100, Disc().covers(x, y, 128, 96) ? 250 : 0, 0, 0};
        }));
        EXPECT_EQ(out.key(40, 48), 100);
        EXPECT_EQ(out.key(100, 48), 0);
    }
}

TEST(Frames, NewCapsKeepTheSubject)
{
    Rig rig(seeded());
    int frame = 0;
    for (const Video &video :
         {Video{}, Video{"I420", 640, 480}, Video{"NV12", 80, 60}, Video{"BGRx", 161, 91},
          Video{"YUY2", 161, 91, ",colorimetry=1:3:0:0"}, Video{"v210", 192, 108}}) {
        rig.setVideo(video);
        rig.play(frame, frame + 1);
        frame += 3;
        EXPECT_GT(rig.play(frame - 1).iou(Disc::at(frame - 1)), 0.7) << video.format;
    }
}

TEST(Frames, PaddingAndALargerVideoMetaAreIgnored)
{
    const Video video{"NV12", 131, 97};
    const Rig plain(seeded(), video);
    const Rig padded(seeded(), video);
    GstVideoInfo wide = video.info();
    GstVideoAlignment alignment{4, 5, 6, 11, {}};
    gst_video_info_align(&wide, &alignment);
    for (int frame = 0; frame < 3; ++frame) {
        const Buffer source = timed(sceneFrame(video, Disc::at(frame)), frame);
        const Buffer copy = timed(own(gst_buffer_new_allocate(nullptr, wide.size, nullptr)), frame);
        gst_buffer_memset(copy.get(), 0, 0xa5, wide.size);
        GstVideoMeta *meta = gst_buffer_add_video_meta_full(copy.get(), GST_VIDEO_FRAME_FLAG_NONE,
                                                            GST_VIDEO_FORMAT_NV12, 131, 97, 2,
                                                            wide.offset, wide.stride);
        const GstVideoInfo info = video.info();
        GstVideoFrame from;
        GstVideoFrame to;
        gst_video_frame_map(&from, &info, source.get(), GST_MAP_READ);
        gst_video_frame_map(&to, &info, copy.get(), GST_MAP_WRITE);
        gst_video_frame_copy(&to, &from);
        gst_video_frame_unmap(&from);
        gst_video_frame_unmap(&to);
        meta->width += 4;
        meta->height += 2;
        EXPECT_EQ(padded.process(copy).pixels, plain.process(source).pixels);
    }
}

TEST(Frames, OutputPaddingHoldsNothingStale)
{
    const Rig rig("mrfpropagate output=mask", {"I420", 5, 3});
    {
        const Buffer used = rig.play(0).buffer;
        gst_buffer_memset(used.get(), 0, 0xa5, 24);
    }
    const std::array<uint8_t, 24> zeros{};
    EXPECT_EQ(gst_buffer_memcmp(rig.play(1).buffer.get(), 0, zeros.data(), zeros.size()), 0);
}

TEST(Frames, ABufferThatIsTooSmallGoesOutAsTheFallback)
{
    Rig rig(seeded());
    rig.play(0);
    for (const gsize bytes : {100, 0}) {
        const Image out =
            rig.process(timed(own(gst_buffer_new_allocate(nullptr, bytes, nullptr)), 1));
        EXPECT_EQ(out.pixels, std::vector(out.pixels.size(), Pixel{0, 16, 128, 128}));
    }
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "fallback"));
    EXPECT_GT(rig.play(2).iou(Disc::at(2)), kMinIou);
}

TEST(Frames, KeepsNoUpstreamBuffer)
{
    const Rig rig(seeded());
    const Buffer parent = own(gst_buffer_new());
    const Buffer input = timed(sceneFrame(rig.video, {}), 0);
    gst_buffer_add_parent_buffer_meta(input.get(), parent.get());
    const Image out = rig.process(input);
    EXPECT_EQ(GST_MINI_OBJECT_REFCOUNT_VALUE(input.get()), 1);
    EXPECT_EQ(GST_MINI_OBJECT_REFCOUNT_VALUE(gst_buffer_peek_memory(input.get(), 0)), 1);
    EXPECT_EQ(gst_buffer_get_parent_buffer_meta(out.buffer.get()), nullptr);
}

TEST(Frames, WorksWithADownstreamPoolOfOneBuffer)
{
    const Rig rig(seeded(), {"I420", 131, 97});
    g_autoptr(GstBufferPool) pool = gst_buffer_pool_new(); // knows no video meta
    const GstPadProbeCallback offer = [](GstPad *, GstPadProbeInfo *probe, gpointer offered) {
        GstQuery *query = GST_PAD_PROBE_INFO_QUERY(probe);
        if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION)
            return GST_PAD_PROBE_OK;
        gst_query_add_allocation_pool(query, GST_BUFFER_POOL(offered),
                                      Video{"A420", 131, 97}.info().size, 1, 1);
        return GST_PAD_PROBE_HANDLED;
    };
    gst_pad_add_probe(rig.harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, offer, pool,
                      nullptr);
    gst_harness_push_upstream_event(rig.harness, gst_event_new_reconfigure());
    for (int frame = 0; frame < 4; ++frame) {
        const Image out = rig.play(frame);
        EXPECT_EQ(out.buffer->pool, pool);
        EXPECT_GT(out.iou(Disc::at(frame)), kMinIou);
    }
}

TEST(Frames, MetasPassAndTheSubjectsBoxIsAdded)
{
    const Rig rig(seeded());
    const Buffer input = timed(sceneFrame(rig.video, {}), 0);
    const std::array<guint8, 2> caption{0x80, 0x80};
    gst_buffer_add_video_time_code_meta_full(input.get(), 25, 1, nullptr,
                                             GST_VIDEO_TIME_CODE_FLAGS_NONE, 1, 2, 3, 4, 0);
    gst_buffer_add_video_caption_meta(input.get(), GST_VIDEO_CAPTION_TYPE_CEA608_RAW,
                                      caption.data(), caption.size());
    gst_buffer_add_video_afd_meta(input.get(), 0, GST_VIDEO_AFD_SPEC_SMPTE_ST2016_1,
                                  GST_VIDEO_AFD_4_3_FULL_16_9_FULL);
    gst_buffer_add_video_region_of_interest_meta(input.get(), "face", 1, 2, 3, 4);
    const Buffer out = rig.process(input).buffer;
    EXPECT_NE(gst_buffer_get_video_time_code_meta(out.get()), nullptr);
    EXPECT_NE(gst_buffer_get_video_caption_meta(out.get()), nullptr);
    EXPECT_NE(gst_buffer_get_video_afd_meta(out.get()), nullptr);

    std::map<std::string, GstVideoRegionOfInterestMeta> boxes;
    gpointer position = nullptr;
    while (GstMeta *meta = gst_buffer_iterate_meta_filtered(
               out.get(), &position, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)) {
        const auto *box = reinterpret_cast<GstVideoRegionOfInterestMeta *>(meta);
        boxes[g_quark_to_string(box->roi_type)] = *box;
    }
    EXPECT_EQ(boxes["face"].w, 3U);
    EXPECT_NEAR(boxes["subject"].x, 20, 3);
    EXPECT_NEAR(boxes["subject"].y, 28, 3);
    EXPECT_NEAR(boxes["subject"].w, 40, 5);
    EXPECT_NEAR(boxes["subject"].h, 40, 5);
}

TEST(Frames, ACameraMayChangeItsSizeAndFormat)
{
    Rig rig(seeded());
    int frame = 0;
    for (const Video &video : {Video{"I420", 640, 480}, Video{"I420", 1280, 720},
                               Video{"I420", 320, 180}, Video{"NV12", 320, 180}}) {
        rig.setVideo(video);
        for (const int end = frame + 2; frame < end; ++frame) {
            const Image out = rig.play(frame);
            EXPECT_EQ(out.info.width, video.width);
            EXPECT_GT(out.iou(Disc::at(frame)), kMinIou) << frame;
        }
    }
}

TEST(Frames, OddSizesAreAsGoodAsEvenOnesAndAnotherShapeIsStretchedWithAWarning)
{
    for (const auto &[width, height] : {std::pair{540, 540}, {541, 541}, {641, 361}}) {
        Rig rig(seeded(), {"I420", width, height});
        EXPECT_GT(rig.play(0).iou({}), 0.95) << width;
        EXPECT_GT(rig.play(1).iou(Disc::at(1)), 0.95) << width;
        EXPECT_TRUE(onlyOneContains(rig.warnings(), "aspect ratio"));
    }
}

TEST(Frames, ASinkMayHoldOneOfItsTwoBuffersOrHaveNoPool)
{
    const GstPadProbeCallback answer = [](GstPad *, GstPadProbeInfo *probe, gpointer pool) {
        GstQuery *query = GST_PAD_PROBE_INFO_QUERY(probe);
        if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION)
            return GST_PAD_PROBE_OK;
        if (!pool)
            return GST_PAD_PROBE_DROP;
        gst_query_add_allocation_pool(query, GST_BUFFER_POOL(pool),
                                      Video{"A420", 131, 97}.info().size, 2, 2);
        return GST_PAD_PROBE_HANDLED;
    };
    g_autoptr(GstBufferPool) two = gst_video_buffer_pool_new();
    for (GstBufferPool *pool : {two, static_cast<GstBufferPool *>(nullptr)}) {
        const Rig rig(seeded(), {"I420", 131, 97});
        gst_pad_add_probe(rig.harness->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, answer, pool,
                          nullptr);
        gst_harness_push_upstream_event(rig.harness, gst_event_new_reconfigure());
        Buffer held;
        for (int frame = 0; frame < 5; ++frame) {
            held = rig.play(frame).buffer;
            EXPECT_EQ(held->pool == two, pool == two);
            // Neither sink said that it reads video metas, so the layout must be the default.
            const Buffer bare =
                own(gst_buffer_copy_region(held.get(), GST_BUFFER_COPY_MEMORY, 0, -1));
            EXPECT_GT(Image(bare, Video{"A420", 131, 97}.caps().get()).iou(Disc::at(frame)),
                      kMinIou);
        }
    }
}

} // namespace
} // namespace mrf::test
