// SPDX-License-Identifier: MIT

// The mask_sink and mask_src pads.

#include <future>

#include "rig.h"

namespace mrf::test {
namespace {

using namespace std::chrono_literals;

const Video kMask{"GRAY8"};
constexpr GstClockTime kStill = GST_CLOCK_TIME_NONE;

class MaskSink : public testing::Test {
protected:
    MaskSink() { masks->setVideo({"GRAY8"}); }

    GstFlowReturn pushMask(Disc disc, int frame, GstClockTime duration = kPeriod)
    {
        return masks->push(timed(maskFrame(masks->video, disc), frame, duration));
    }

    /// Pushes a frame from another thread, and checks that it is held up.
    std::future<GstFlowReturn> blockedFrame(int frame)
    {
        auto flow = std::async(std::launch::async, [this, frame] {
            return rig.push(timed(sceneFrame(rig.video, Disc::at(frame)), frame));
        });
        EXPECT_EQ(flow.wait_for(60ms), std::future_status::timeout);
        return flow;
    }

    void expectToEndTheWait(const std::function<void()> &action)
    {
        auto flow = blockedFrame(0);
        action();
        EXPECT_EQ(flow.get(), GST_FLOW_OK);
        EXPECT_TRUE(rig.pull().keyIs(0));
        EXPECT_TRUE(rig.play(1).keyIs(0));
    }

    Rig rig{"mrfpropagate"};
    std::unique_ptr<Port> masks = std::make_unique<Port>(rig.element(), "mask_sink", nullptr);
};

TEST_F(MaskSink, GivesWhatTheFileGivesInEveryFormat)
{
    const std::vector<int> expected = Rig(seeded()).play(0, 2);
    for (const char *format : {"GRAY8", "GRAY16_BE", "RGB", "BGRA", "RGB16", "I420", "NV12", "YUY2",
                               "AYUV", "v210", "ARGB64"}) {
        Rig other("mrfpropagate");
        Port port(other.element(), "mask_sink", nullptr);
        port.setVideo({format});
        port.push(maskFrame(port.video, {}));
        EXPECT_EQ(other.play(0, 2), expected) << format;
        EXPECT_TRUE(other.warnings().empty());
    }
}

TEST_F(MaskSink, ReadsShapesInAlphaAndDarkColours)
{
    int frame = 0;
    for (const char *format : {"RGBA", "A420", "Y444"}) {
        const bool byAlpha = frame < 2;
        const Disc disc = frame % 2 ? kElsewhere : Disc();
        masks->setVideo({format});
        masks->push(timed(masks->video.paint([&](int x, int y) {
            const int inside = disc.covers(x, y, 128, 96);
            return byAlpha ? Pixel{255 * inside, 255, 255, 255} : Pixel{255, 0, 0, 128 * inside};
        }),
                          frame));
        EXPECT_GT(rig.play(frame++).iou(disc), 0.9) << format;
    }
}

TEST_F(MaskSink, VideoWaitsForTheFirstMask)
{
    auto flow = blockedFrame(0);
    pushMask({}, 0, kStill);
    EXPECT_EQ(flow.get(), GST_FLOW_OK);
    EXPECT_GT(rig.pull().iou({}), kMinIou);
    EXPECT_GT(rig.play(1).iou(Disc::at(1)), kMinIou); // a still announces nothing
}

TEST_F(MaskSink, VideoWaitsForAMaskThatWasAnnounced)
{
    pushMask({}, 0, 2 * kPeriod);
    rig.play(0, 1);
    auto flow = blockedFrame(2);
    pushMask(kElsewhere, 2);
    flow.get();
    EXPECT_GT(rig.pull().iou(kElsewhere), kMinIou);
}

TEST_F(MaskSink, AMaskAppliesToExactlyItsFrame)
{
    pushMask(Disc::at(2), 2, kStill);
    // As a container that counts in milliseconds would have it.
    const Buffer early = maskFrame(masks->video, kElsewhere);
    GST_BUFFER_PTS(early.get()) = 5 * kPeriod - GST_MSECOND / 2;
    masks->push(early);
    for (int frame = 0; frame < 2; ++frame)
        EXPECT_TRUE(rig.play(frame).keyIs(0));
    for (int frame = 2; frame < 5; ++frame)
        EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), kMinIou);
    EXPECT_GT(rig.play(5).iou(kElsewhere), kMinIou);
    EXPECT_TRUE(rig.warnings().empty());
}

TEST_F(MaskSink, TimeIsRunningTime)
{
    rig.seekTo(100);
    g_autoptr(GstPad) pad = gst_element_get_static_pad(rig.element(), "mask_sink");
    gst_pad_set_offset(pad, kPeriod);
    masks->seekTo(7);
    pushMask(kElsewhere, 8, kStill);
    rig.play(100);
    EXPECT_TRUE(rig.play(101).keyIs(0));
    EXPECT_GT(rig.play(102).iou(kElsewhere), kMinIou);
}

TEST_F(MaskSink, ARepeatDoesNotSeedAgain)
{
    for (int frame = 0; frame < 8; ++frame)
        pushMask({}, frame);
    EXPECT_EQ(rig.play(0, 7), Rig(seeded()).play(0, 7));
}

TEST_F(MaskSink, EosEndsTheWait)
{
    expectToEndTheWait([&] { masks->send(gst_event_new_eos()); });
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "No subject"));
}

TEST_F(MaskSink, AGapEndsTheWaitForItsLength)
{
    expectToEndTheWait([&] { masks->send(gst_event_new_gap(0, 2 * kPeriod)); });
    auto flow = blockedFrame(2);
    masks->send(gst_event_new_gap(2 * kPeriod, GST_CLOCK_TIME_NONE));
    flow.get();
    rig.play(3, 5);
}

TEST_F(MaskSink, AFlushEndsTheWait)
{
    expectToEndTheWait([&] { masks->seekTo(0); });
}

TEST_F(MaskSink, UnlinkingEndsTheWait)
{
    expectToEndTheWait([&] {
        g_autoptr(GstPad) pad = gst_pad_get_peer(masks->harness->srcpad);
        gst_pad_unlink(masks->harness->srcpad, pad);
    });
}

TEST_F(MaskSink, ReleaseEndsTheWaitAndThePadCanComeBack)
{
    expectToEndTheWait([&] { masks.reset(); });
    masks = std::make_unique<Port>(rig.element(), "mask_sink", nullptr);
    masks->setVideo({"GRAY8"});
    pushMask(Disc::at(2), 2);
    EXPECT_GT(rig.play(2).iou(Disc::at(2)), kMinIou);
}

TEST_F(MaskSink, AMaskOutlivesItsPadButNotAStop)
{
    pushMask({}, 0, kStill);
    pushMask(kElsewhere, 2, kStill);
    masks.reset();
    EXPECT_GT(rig.play(0).iou({}), kMinIou);
    rig.restart();
    EXPECT_TRUE(rig.play(2).keyIs(0));
}

TEST_F(MaskSink, AVideoFlushFreesAWaitingFrame)
{
    auto flow = blockedFrame(0);
    rig.send(gst_event_new_flush_start());
    EXPECT_EQ(flow.get(), GST_FLOW_FLUSHING);
}

TEST_F(MaskSink, StoppingFreesAWaitingFrame)
{
    auto flow = blockedFrame(0);
    gst_element_set_state(rig.element(), GST_STATE_NULL);
    EXPECT_EQ(flow.get(), GST_FLOW_FLUSHING);
}

TEST_F(MaskSink, EventsStopAtThePadAndALoneFlushStopCostsNothing)
{
    rig.events();
    pushMask({}, 0);
    masks->send(gst_event_new_tag(gst_tag_list_new_empty()));
    masks->send(gst_event_new_gap(kPeriod, kPeriod));
    masks->send(gst_event_new_eos());
    masks->send(gst_event_new_flush_stop(TRUE));
    EXPECT_EQ(rig.events(), "");
    rig.play(0, 2);
    EXPECT_GT(rig.play(3).iou(Disc::at(3)), kMinIou);
}

TEST_F(MaskSink, AnEndlessStreamIsHeldBackAndEndsWithTheVideo)
{
    auto flow = std::async(std::launch::async, [this] {
        GstFlowReturn result = GST_FLOW_OK;
        for (int frame = 0; result == GST_FLOW_OK; ++frame)
            result = pushMask({}, frame);
        return result;
    });
    EXPECT_EQ(flow.wait_for(300ms), std::future_status::timeout);
    rig.send(gst_event_new_eos());
    EXPECT_EQ(flow.get(), GST_FLOW_EOS);
}

TEST_F(MaskSink, ABadBufferIsAWarning)
{
    EXPECT_EQ(masks->push(timed(own(gst_buffer_new_allocate(nullptr, 9, nullptr)), 0)),
              GST_FLOW_OK);
    EXPECT_TRUE(rig.play(0).keyIs(0));
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "Could not read a mask"));
}

TEST_F(MaskSink, LiveVideoNeverWaitsAndALateMaskCatchesUp)
{
    gst_harness_set_live(rig.harness, TRUE);
    for (int frame = 0; frame < 18; ++frame)
        EXPECT_TRUE(rig.play(frame).keyIs(0));
    pushMask(Disc::at(1), 1);
    masks->send(gst_event_new_eos());
    EXPECT_GT(rig.play(18).iou(Disc::at(18)), 0.7);
}

TEST_F(MaskSink, AMaskOverASecondLateAppliesToThePresent)
{
    gst_harness_set_live(rig.harness, TRUE);
    rig.play(0, 29);
    pushMask(Disc::at(30), 0, kStill);
    EXPECT_GT(rig.play(30).iou(Disc::at(30)), 0.9);
}

TEST_F(MaskSink, VideoThatFailsTheLatencyQueryDoesNotWait)
{
    gst_pad_add_probe(
        rig.harness->srcpad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM,
        [](GstPad *, GstPadProbeInfo *, gpointer) { return GST_PAD_PROBE_DROP; }, nullptr, nullptr);
    EXPECT_TRUE(rig.play(0).keyIs(0));
}

/// A seek that does not flush, and reaches the two branches at different times.
class GaplessSeek : public MaskSink {
protected:
    GaplessSeek()
    {
        pushMask({}, 0);
        rig.play(0);
        GstEvent *seek = gst_event_new_seek(1, GST_FORMAT_TIME, GST_SEEK_FLAG_SEGMENT,
                                            GST_SEEK_TYPE_SET, 50 * kPeriod, GST_SEEK_TYPE_NONE, 0);
        seqnum = GST_EVENT_SEQNUM(seek);
        EXPECT_TRUE(gst_harness_push_upstream_event(rig.harness, seek));
    }

    void startSegment(const Port &port, int framesSoFar) const
    {
        GstSegment segment;
        gst_segment_init(&segment, GST_FORMAT_TIME);
        segment.start = segment.time = 50 * kPeriod;
        segment.base = framesSoFar * kPeriod;
        GstEvent *event = gst_event_new_segment(&segment);
        gst_event_set_seqnum(event, seqnum);
        port.send(event);
    }

    guint32 seqnum = 0;
};

TEST_F(GaplessSeek, VideoThatComesFirstWaitsForTheNewMasks)
{
    startSegment(rig, 1);
    auto flow = blockedFrame(50);
    pushMask(Disc::at(1), 1);
    masks->send(gst_event_new_segment_done(GST_FORMAT_TIME, 2 * kPeriod));
    startSegment(*masks, 2);
    EXPECT_EQ(flow.wait_for(60ms), std::future_status::timeout);
    pushMask(kElsewhere, 50);
    flow.get();
    EXPECT_GT(rig.pull().iou(kElsewhere), 0.95);
}

TEST_F(GaplessSeek, MasksThatRanAheadKeepTheirPlaceInTheSegment)
{
    for (int frame = 1; frame < 9; ++frame)
        pushMask(Disc::at(frame), frame);
    startSegment(*masks, 9);
    pushMask(kElsewhere, 50);
    pushMask({}, 51);
    EXPECT_GT(rig.play(1).iou(Disc::at(1)), 0.95);
    startSegment(rig, 2);
    EXPECT_GT(rig.play(50).iou(kElsewhere), 0.95);
    EXPECT_GT(rig.play(51).iou({}), 0.95);
}

class MaskSrc : public testing::Test {
protected:
    Rig rig{seeded("feather=3")};
    std::unique_ptr<Port> matte = std::make_unique<Port>(rig.element(), nullptr, "mask_src");
};

TEST_F(MaskSrc, CarriesTheAlphaWithTheVideosTimes)
{
    for (int frame = 0; frame < 4; ++frame) {
        if (frame == 2)
            rig.setVideo({"YUY2", 131, 97});
        const Image fill = rig.play(frame);
        const Image key = matte->pull();
        EXPECT_EQ(key.format(), "GRAY8");
        EXPECT_EQ(key.info.colorimetry.range, GST_VIDEO_COLOR_RANGE_0_255);
        EXPECT_EQ(key.keys(), fill.keys());
        EXPECT_EQ(key.buffer->pts, frame * kPeriod);
        EXPECT_EQ(key.buffer->duration, kPeriod);
    }
}

TEST_F(MaskSrc, MirrorsEventsInOrder)
{
    rig.play(0);
    rig.send(gst_event_new_gap(kPeriod, kPeriod));
    rig.seekTo(0);
    rig.play(0);
    rig.send(gst_event_new_eos());
    EXPECT_EQ(matte->events(), "stream-start caps segment gap flush-start flush-stop segment eos");
    g_autofree char *own = gst_pad_get_stream_id(matte->harness->sinkpad);
    g_autofree char *video = gst_pad_get_stream_id(rig.harness->sinkpad);
    EXPECT_STRNE(own, video);
}

TEST_F(MaskSrc, CarriesTheOrientationTag)
{
    rig.send(gst_event_new_tag(gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, "rotate-90",
                                                GST_TAG_VIDEO_CODEC, "H.264", nullptr)));
    rig.play(0);
    g_autoptr(GstEvent) event = gst_pad_get_sticky_event(matte->harness->sinkpad, GST_EVENT_TAG, 0);
    ASSERT_TRUE(event);
    GstTagList *tags = nullptr;
    gst_event_parse_tag(event, &tags);
    g_autofree char *text = gst_tag_list_to_string(tags);
    EXPECT_STREQ(text, "taglist, image-orientation=(string)rotate-90;");
}

TEST_F(MaskSrc, ALatePadCatchesUp)
{
    matte.reset();
    rig.play(0, 1);
    matte = std::make_unique<Port>(rig.element(), nullptr, "mask_src");
    rig.play(2);
    EXPECT_EQ(matte->events(), "stream-start caps segment");
    EXPECT_GT(matte->pull().iou(Disc::at(2)), kMinIou);
}

TEST_F(MaskSrc, AFrameDroppedForLatenessLeavesAGapAndKeepsItsSeed)
{
    gst_harness_push_upstream_event(rig.harness,
                                    gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 2, kPeriod / 2, 0));
    EXPECT_EQ(rig.push(timed(sceneFrame(rig.video, {}), 0)), GST_FLOW_OK);
    EXPECT_EQ(matte->events(), "stream-start caps segment gap");
    EXPECT_GT(rig.play(2).iou({}), kMinIou);
    EXPECT_TRUE(GST_BUFFER_IS_DISCONT(matte->pull().buffer.get()));
}

TEST_F(MaskSrc, VideoFlowsWhileEitherOutputIsLinked)
{
    const auto flow = [&](int frame) { return rig.push(timed(sceneFrame(rig.video, {}), frame)); };
    g_autoptr(GstPad) fill = gst_pad_get_peer(rig.harness->sinkpad);
    g_autoptr(GstPad) key = gst_pad_get_peer(matte->harness->sinkpad);
    gst_pad_unlink(key, matte->harness->sinkpad);
    EXPECT_EQ(flow(0), GST_FLOW_OK);
    gst_pad_unlink(fill, rig.harness->sinkpad);
    EXPECT_EQ(flow(1), GST_FLOW_NOT_LINKED);
    gst_pad_link(key, matte->harness->sinkpad);
    EXPECT_EQ(flow(2), GST_FLOW_OK);
    EXPECT_GT(matte->pull().iou({}), kMinIou);
}

TEST_F(MaskSrc, AnswersLatencyAsTheVideoDoes)
{
    gst_harness_set_live(rig.harness, TRUE);
    EXPECT_EQ(gst_harness_query_latency(matte->harness), GST_SECOND / 30);
}

TEST(RequestPads, ASecondMaskAtTwoSecondsAppliesToExactlyThatFrame)
{
    constexpr int kFrame = 2 * kFrameRate;
    const Rig byProperty(seeded());
    const Rig byPad("mrfpropagate");
    Port masks(byPad.element(), "mask_sink", nullptr);
    masks.setVideo(kMask);
    masks.push(timed(maskFrame(kMask, {}), 0));
    masks.push(timed(maskFrame(kMask, kElsewhere), kFrame, GST_CLOCK_TIME_NONE));
    for (const Rig *rig : {&byProperty, &byPad}) {
        rig->play(0, kFrame - 2);
        EXPECT_GT(rig->play(kFrame - 1).iou(Disc::at(kFrame - 1)), kMinIou);
        if (rig == &byProperty)
            rig->set("mask-location", maskFile("odd/other.png"));
        EXPECT_GT(rig->play(kFrame).iou(kElsewhere), 0.99);
    }
}

TEST(RequestPads, ALiveBackgroundNeverShowsWhileTheMaskIsAbsentUnreadableOrLate)
{
    Rig rig("mrfpropagate");
    gst_harness_set_live(rig.harness, TRUE);
    Port masks(rig.element(), "mask_sink", nullptr);
    masks.setVideo(kMask);
    for (int frame = 0; frame < 2 * kFrameRate; ++frame) {
        if (frame == 10)
            rig.set("mask-location", maskFile("bad/not-a-picture.png"));
        if (frame == 20)
            masks.push(timed(own(gst_buffer_new_allocate(nullptr, 9, nullptr)), frame));
        EXPECT_TRUE(rig.play(frame).keyIs(0)) << frame;
    }
    EXPECT_EQ(rig.warnings().size(), 2U);
    masks.push(timed(maskFrame(kMask, Disc::at(2 * kFrameRate)), 0));
    EXPECT_GT(rig.play(2 * kFrameRate).iou(Disc::at(2 * kFrameRate)), kMinIou);
}

TEST(RequestPads, ALoneFlushStopOnTheVideoCostsNothing)
{
    const Rig rig(seeded());
    const Port key(rig.element(), nullptr, "mask_src");
    rig.play(0, 2);
    rig.send(gst_event_new_flush_stop(FALSE));
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    rig.send(gst_event_new_segment(&segment));
    EXPECT_GT(rig.play(3).iou(Disc::at(3)), kMinIou);
    EXPECT_EQ(gst_harness_buffers_received(key.harness), 4U);
}

} // namespace
} // namespace mrf::test
