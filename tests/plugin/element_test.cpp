// SPDX-License-Identifier: MIT

// Seeds, properties, signals, messages and time.

#include <gst/base/gstbasetransform.h>
#include <gst/controller/controller.h>

#include "rig.h"

namespace mrf::test {
namespace {

using Texts = std::vector<std::string>;

const Video kMask{"GRAY8"};

int areaOf(const Image &image)
{
    const std::vector<int> keys = image.keys();
    return static_cast<int>(
        std::count_if(keys.begin(), keys.end(), [](int key) { return key > 127; }));
}

TEST(Element, TracksTheSubjectWithEitherMethod)
{
    for (const char *method : {"method=adaptive", "method=classic"}) {
        Rig rig(seeded(method));
        for (int frame = 0; frame < 8; ++frame)
            EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), kMinIou) << method << ' ' << frame;
        EXPECT_EQ(rig.warnings(), Texts());
    }
}

TEST(Element, KeepsTheSubjectWhenTheMethodOrItsSettingsChange)
{
    Rig rig(seeded());
    int frame = 0;
    for (const auto &[property, value] : {std::pair{"method", "classic"},
                                          {"superpixels", "400"},
                                          {"kernel-size", "5"},
                                          {"method", "adaptive"},
                                          {"speed-preset", "best"},
                                          {"speed-preset", "fast"}}) {
        rig.play(frame++);
        rig.set(property, value);
        EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), 0.6) << property;
    }
}

TEST(Element, EveryPropertyKeepsAValueOfItsOwn)
{
    const std::vector<std::pair<const char *, std::string>> values{
        {"box", "1,2,3,4"},
        {"auto-seed", "roi"},
        {"model-interval", "7"},
        {"mask-mode", "guide"},
        {"interactive", "true"},
        {"method", "classic"},
        {"speed-preset", "best"},
        {"n-threads", "3"},
        {"superpixels", "99"},
        {"kernel-size", "1.5"},
        {"output", "mask"},
        {"fallback", "opaque"},
        {"blank-hidden", "true"},
        {"despill", "true"},
        {"max-subjects", "4"},
        {"seed-subject", "2"},
        {"model-input", "imagenet"},
        {"feather", "2.5"},
        {"grow", "-3.5"},
        {"invert", "true"},
        {"mask-location", maskFile("exact/grey.png")},
        {"strokes-location", maskFile("odd/halves.png")}};
    const Rig defaults("mrfpropagate");
    for (const auto &[changed, value] : values) {
        const Rig rig("mrfpropagate");
        rig.set(changed, value);
        for (const auto &[name, unused] : values)
            EXPECT_EQ(rig.get(name), name == changed ? value : defaults.get(name)) << changed;
    }
}

TEST(Element, IsTransparentWithNoSeedAndWarnsOnce)
{
    Rig rig("mrfpropagate");
    for (int frame = 0; frame < 3; ++frame)
        EXPECT_TRUE(rig.play(frame).keyIs(0));
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "mask-location"));
    EXPECT_EQ(rig.state(), "unseeded");
}

TEST(Element, FallbackIsNeverAdjustedOrInverted)
{
    Rig rig("mrfpropagate invert=true grow=-5 feather=5");
    EXPECT_TRUE(rig.play(0).keyIs(0));
    rig.set("fallback", "opaque");
    EXPECT_TRUE(rig.play(1).keyIs(255));
}

TEST(Element, AnUnreadableMaskIsAnErrorAtStart)
{
    for (const auto &[name, cause] : {std::pair{"missing.png", "No such file"},
                                      {"bad/not-a-picture.png", "not a PNG"},
                                      {"bad", "directory"}}) {
        const std::string error =
            startError("mrfpropagate mask-location=\"" + maskFile(name) + '"');
        EXPECT_TRUE(contains(error, maskFile(name)));
        EXPECT_TRUE(contains(error, cause));
    }
}

TEST(Element, AnUnreadableMaskIsAWarningWhilePlaying)
{
    Rig rig(seeded());
    rig.play(0);
    rig.set("mask-location", maskFile("missing.png"));
    EXPECT_GT(rig.play(1).iou(Disc::at(1)), kMinIou);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "missing.png"));
}

TEST(Element, WarnsOfMasksThatLookWrong)
{
    for (const auto &[name, fault] :
         {std::pair{"empty", "is empty"}, {"full", "is full"}, {"square", "aspect ratio"}}) {
        Rig rig("mrfpropagate");
        rig.set("mask-location", maskFile("odd/") + name + ".png");
        rig.play(0, 1);
        EXPECT_TRUE(onlyOneContains(rig.warnings(), fault));
    }
}

TEST(Element, ScalesAMaskOfTheSameShapeWithoutAWarning)
{
    for (const Video &video : {Video{"I420", 320, 240}, Video{"I420", 64, 48},
                               Video{"I420", 96, 96, ",pixel-aspect-ratio=4/3"}}) {
        Rig rig(seeded(), video);
        EXPECT_GT(rig.play(0).iou({}), 0.9);
        EXPECT_EQ(rig.warnings(), Texts());
    }
}

TEST(Element, ANewMaskAppliesToTheNextFrame)
{
    Rig rig(seeded());
    rig.play(0, 2);
    rig.set("mask-location", maskFile("odd/other.png"));
    EXPECT_GT(rig.play(3).iou(kElsewhere), kMinIou);
}

TEST(Element, SetMaskDoesWhatAFileDoes)
{
    const Rig rig("mrfpropagate");
    EXPECT_TRUE(setMask(rig.element(), kMask, maskFrame(kMask, {})));
    EXPECT_EQ(rig.play(0, 3), Rig(seeded()).play(0, 3));
}

TEST(Element, SetMaskRefusesWhatIsNoImage)
{
    Rig rig(seeded());
    EXPECT_FALSE(setMask(rig.element(), kMask, maskFrame({"GRAY8", 16, 16}, {})));
    EXPECT_FALSE(setMask(rig.element(), kMask, nullptr));
    EXPECT_FALSE(setMask(rig.element(), {"GRAY8", 9000, 1}, maskFrame(kMask, {})));
    EXPECT_EQ(rig.warnings().size(), 3U);
    EXPECT_GT(rig.play(0).iou({}), kMinIou);
}

TEST(Element, ResetForgetsEverything)
{
    Rig rig(seeded());
    const std::vector<int> first = rig.play(0, 3);
    g_signal_emit_by_name(rig.element(), "reset");
    EXPECT_TRUE(rig.play(4).keyIs(0));
    rig.seekTo(0);
    EXPECT_TRUE(rig.play(0).keyIs(0));
    setMask(rig.element(), kMask, maskFrame(kMask, {}));
    EXPECT_EQ(rig.play(40, 43), first);
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "unseeded", "tracking"}));
}

TEST(Element, ReportsALossAndFallsBack)
{
    Rig rig(seeded());
    const auto confidence = [&] {
        double value = -1;
        g_object_get(rig.element(), "confidence", &value, nullptr);
        return value;
    };
    rig.play(0, 4);
    EXPECT_EQ(rig.state(), "tracking");
    EXPECT_GT(confidence(), 0.5);

    const auto empty = [&](int frame) {
        return rig.process(timed(sceneFrame(rig.video, {-99, 0}), frame));
    };
    empty(5);
    empty(6);
    EXPECT_TRUE(empty(7).keyIs(0));
    EXPECT_EQ(rig.state(), "lost");
    EXPECT_EQ(confidence(), 0);
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"}));
    rig.set("fallback", "opaque");
    EXPECT_TRUE(empty(8).keyIs(255));
}

TEST(Element, PlaysTheSameTwice)
{
    Rig rig(seeded());
    const std::vector<int> first = rig.play(0, 4);
    rig.restart();
    EXPECT_EQ(rig.state(), "unseeded");
    EXPECT_EQ(rig.play(0, 4), first);
}

TEST(Element, ASegmentThatArrivesDuringAStopIsNoError)
{
    for (const std::string &launch : {seeded(), std::string("mrfbackground")}) {
        const Video video{"BGRA"};
        const Rig rig(launch, video);
        gst_pad_set_active(GST_BASE_TRANSFORM_SRC_PAD(rig.element()), FALSE);
        GstSegment segment;
        gst_segment_init(&segment, GST_FORMAT_TIME);
        rig.send(gst_event_new_segment(&segment));
        EXPECT_EQ(rig.push(timed(sceneFrame(video, Disc::at(0)), 0)), GST_FLOW_FLUSHING) << launch;
    }
}

TEST(Element, AdjustmentsNeverFeedBack)
{
    const Rig plain(seeded());
    const Rig shaped(seeded("grow=6"));
    EXPECT_GT(areaOf(shaped.play(0)), 1.5 * areaOf(plain.play(0)));
    shaped.set("grow", "-6");
    EXPECT_LT(areaOf(shaped.play(1)), 0.6 * areaOf(plain.play(1)));
    shaped.set("grow", "0");
    shaped.set("invert", "true");
    EXPECT_EQ(areaOf(shaped.play(2)), 128 * 96 - areaOf(plain.play(2)));
    shaped.set("invert", "false");
    shaped.set("feather", "12");
    EXPECT_GT(shaped.play(3).key(46, 23), plain.play(3).key(46, 23));
    shaped.set("feather", "0");
    EXPECT_EQ(shaped.play(4, 6), plain.play(4, 6));
}

TEST(Element, AdjustmentsAreControllable)
{
    const Rig rig(seeded());
    GstControlSource *source = gst_interpolation_control_source_new();
    gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source), 0, 0);
    gst_timed_value_control_source_set(GST_TIMED_VALUE_CONTROL_SOURCE(source), 2 * kPeriod, 8);
    gst_object_add_control_binding(
        GST_OBJECT(rig.element()),
        gst_direct_control_binding_new_absolute(GST_OBJECT(rig.element()), "grow", source));
    gst_object_unref(source);
    const int area = areaOf(rig.play(0));
    EXPECT_LT(areaOf(rig.play(1)), 1.2 * area);
    EXPECT_GT(areaOf(rig.play(2)), 1.7 * area);
}

TEST(Element, OverlayTintsAndOutlinesTheSubjectOnly)
{
    const Rig rig(seeded("output=overlay"), {"BGRx"});
    const Image in(sceneFrame(rig.video, {}), rig.video.caps().get());
    const Image out = rig.play(0);
    EXPECT_EQ(out.format(), "BGRx");
    EXPECT_GT(out.at(40, 48)[2], in.at(40, 48)[2] + 20);
    EXPECT_EQ(out.at(20, 48)[2], 0);
    for (size_t c = 1; c < 4; ++c)
        EXPECT_EQ(out.at(100, 48)[c], in.at(100, 48)[c]);
}

TEST(Element, OutputChangesWhilePlaying)
{
    const Rig rig(seeded());
    int frame = 0;
    for (const auto &[output, format] :
         {std::pair{"mask", "GRAY8"}, {"overlay", "I420"}, {"alpha", "A420"}}) {
        rig.set("output", output);
        EXPECT_EQ(rig.play(frame++).format(), format);
    }
    EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), kMinIou);
}

TEST(Time, ASeekBackToTheSeedRepeatsTheOutput)
{
    const Rig rig(seeded());
    rig.seekTo(40); // the seed belongs to the first frame, wherever that is
    const std::vector<int> first = rig.play(40, 44);
    rig.set("mask-location", maskFile("odd/other.png"));
    const std::vector<int> corrected = rig.play(45, 47);
    rig.send(gst_event_new_eos());
    rig.seekTo(40);
    EXPECT_EQ(rig.play(40, 44), first);
    EXPECT_EQ(rig.play(45, 47), corrected);
}

TEST(Time, AfterASeekElsewhereTheSubjectIsReidentified)
{
    const Rig rig(seeded());
    rig.play(0, 4);
    rig.seekTo(20);
    rig.play(20, 24);
    EXPECT_GT(rig.play(25).iou(Disc::at(25)), kMinIou);
}

TEST(Time, AnotherStreamDoesNotGetTheOldSeed)
{
    const Rig rig(seeded());
    rig.play(0, 4);
    rig.send(gst_event_new_stream_start("another"));
    rig.seekTo(0);
    EXPECT_LT(rig.process(timed(sceneFrame(rig.video, kElsewhere), 0)).iou({}), 0.2);
}

TEST(Time, SurvivesDroppedFramesAndMissingTimestamps)
{
    const Rig rig(seeded());
    for (const int frame : {0, 1, 4, 7, 8}) {
        const Buffer buffer = timed(sceneFrame(rig.video, Disc::at(frame)), frame);
        GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_DISCONT);
        EXPECT_GT(rig.process(buffer).iou(Disc::at(frame)), kMinIou) << frame;
    }
    for (const int frame : {9, 10})
        EXPECT_GT(rig.process(sceneFrame(rig.video, Disc::at(frame))).iou(Disc::at(frame)),
                  kMinIou);
}

TEST(Time, ALiveStreamReportsAtMostAFrameOfLatency)
{
    Rig rig(seeded());
    EXPECT_EQ(gst_harness_query_latency(rig.harness), 0U);
    gst_harness_set_live(rig.harness, TRUE);
    gst_harness_set_upstream_latency(rig.harness, 5 * GST_MSECOND);
    EXPECT_EQ(gst_harness_query_latency(rig.harness), 5 * GST_MSECOND + GST_SECOND / 30);
    rig.setVideo({"I420", 128, 96, ",framerate=50/1"});
    EXPECT_EQ(gst_harness_query_latency(rig.harness), 25 * GST_MSECOND);
}

TEST(Time, WorkThatTakesThreeFramePeriodsDropsFramesAndKeepsTheSubject)
{
    const Rig rig(seeded());
    // Stands in for a sink, and for the clock of a machine that is too slow.
    GstClockTime now = 0;
    int shown = 0;
    for (int frame = 0; frame < 80; ++frame) {
        const GstClockTime due = frame * kPeriod;
        now = std::max(now, due);
        rig.push(timed(sceneFrame(rig.video, Disc::at(frame)), frame));
        if (gst_harness_buffers_in_queue(rig.harness) == 0)
            continue;
        ++shown;
        now += 3 * kPeriod;
        EXPECT_LE(now - due, 4 * kPeriod) << frame;
        EXPECT_GT(rig.pull().iou(Disc::at(frame)), kMinIou) << frame;
        gst_harness_push_upstream_event(
            rig.harness, gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 3, now - due, due));
    }
    EXPECT_GE(shown, 15);
}

} // namespace
} // namespace mrf::test
