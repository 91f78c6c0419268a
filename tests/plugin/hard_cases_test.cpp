// SPDX-License-Identifier: MIT

// Situations that trip up tools of this kind, each played from end to end through the elements.

#include <cmath>
#include <random>

#include "rig.h"

namespace mrf::test {
namespace {

using Texts = std::vector<std::string>;

const Video kMask{"GRAY8"};
constexpr Disc kGone{-99, 0};
constexpr int kFrameRate = GST_SECOND / kPeriod;

Image show(const Rig &rig, const Buffer &picture, int frame)
{
    return rig.process(timed(own(gst_buffer_copy(picture.get())), frame));
}

Buffer flat(const Video &video, int level)
{
    return video.paint([=](int, int) { return Pixel{255, level, level, level}; });
}

/// A disc whose edge fades over three pixels.
double softDisc(int x, int y)
{
    return std::clamp(0.5 + (20 - std::hypot(x - 39.5, y - 47.5)) / 3, 0.0, 1.0);
}

/// That disc on a plain room, keyed for half a second and given a new background.
Image keyAndReplace(Pixel subject, Pixel room, const std::string &background)
{
    const Rig tracker(seeded(), {"RGBx"});
    const Rig replacer("mrfbackground " + background, {"RGBA"});
    const Buffer picture = tracker.video.paint([&](int x, int y) {
        Pixel pixel{255};
        for (size_t c = 1; c < 4; ++c)
            pixel[c] =
                static_cast<int>(std::lround(std::lerp(room[c], subject[c], softDisc(x, y))));
        return pixel;
    });
    for (int frame = 0; frame < kFrameRate / 2; ++frame)
        show(tracker, picture, frame);
    return replacer.process(show(tracker, picture, kFrameRate / 2).buffer);
}

TEST(HardCases, AStartAndAStopBringNeitherLagNorFlicker)
{
    constexpr int kMovingFrames = 9;
    constexpr int kFrames = kFrameRate + 20;
    const Rig rig("mrfpropagate output=mask", {"I420", 256, 96});
    const auto covers = [&](int frame, int x, int y) {
        return std::hypot(x - 30 - 20 * std::clamp(frame - kFrameRate, 0, kMovingFrames), y - 48) <
               24;
    };
    const Video mask{"GRAY8", 256, 96};
    setMask(rig.element(), mask, mask.paint([&](int x, int y) {
        const int level = covers(0, x, y) * 255;
        return Pixel{255, level, level, level};
    }));
    std::minstd_rand random(1);
    std::vector<int> last;
    std::array<double, 2> flicker{};
    for (int frame = 0; frame < kFrames; ++frame) {
        const Buffer picture = rig.video.paint([&](int x, int y) {
            const int noise = static_cast<int>(random() % 15) - 7;
            const int shade = (x / 5 + y / 7) % 3 * 12;
            return covers(frame, x, y) ? Pixel{255, 230 + noise, 150 + noise, 50 + noise}
                                       : Pixel{255, 30 + shade + noise, 70 + shade + noise, 110};
        });
        const std::vector<int> keys = show(rig, picture, frame).keys();
        double area = 0;
        double trueArea = 0;
        double centre = 0;
        double trueCentre = 0;
        int flips = 0;
        for (int i = 0; i < std::ssize(keys); ++i) {
            const int x = i % 256;
            const bool truth = covers(frame, x, i / 256);
            area += keys[i] > 127;
            centre += (keys[i] > 127) * x;
            trueArea += truth;
            trueCentre += truth * x;
            flips += frame > 1 && truth == covers(frame - 1, x, i / 256) &&
                     (keys[i] > 127) != (last[i] > 127);
        }
        EXPECT_NEAR(centre / area, trueCentre / trueArea, 1) << frame;
        flicker[frame > kFrameRate && frame <= kFrameRate + kMovingFrames] += flips / trueArea;
        last = keys;
    }
    EXPECT_LT(flicker[0] / (kFrames - kMovingFrames), 0.005) << "while still";
    EXPECT_LT(flicker[1] / kMovingFrames, 0.03) << "while moving";
}

TEST(HardCases, ASubjectShotOnGreenHasNoGreenRimOnMagenta)
{
    const Image out =
        keyAndReplace({255, 200, 200, 200}, {255, 0, 255, 0}, "mode=color color=0xff00ff");
    // No mixture of grey and magenta has more green than red. In the soft band the footage has
    // 127 more on average, and a hard cut through its middle would leave 33.
    double excess = 0;
    int band = 0;
    for (int y = 0; y < 96; ++y) {
        for (int x = 0; x < 128; ++x) {
            excess += std::max(out.at(x, y)[2] - out.at(x, y)[1], 0);
            band += softDisc(x, y) > 0 && softDisc(x, y) < 1;
        }
    }
    EXPECT_LT(excess / band, 12);
    EXPECT_NEAR(out.at(40, 48)[2], 200, 1);
}

TEST(HardCases, AWhiteSubjectDoesNotBleedIntoABlurredBlackRoom)
{
    const Image out = keyAndReplace({255, 255, 255, 255}, {255, 0, 0, 0}, "mode=blur");
    int halo = 0;
    for (int y = 0; y < 96; ++y)
        for (int x = 0; x < 128; ++x)
            if (std::hypot(x - 39.5, y - 47.5) > 23)
                halo = std::max(halo, out.at(x, y)[1]);
    EXPECT_LE(halo, 3);
    EXPECT_EQ(out.at(40, 48)[1], 255);
}

TEST(HardCases, ACardWithTheRoomsColoursIsFollowedAndLeavesAClearFrame)
{
    Rig rig("mrfpropagate output=mask");
    const Image room(sceneFrame({"RGBx"}, kGone), Video{"RGBx"}.caps().get());
    const auto onCard = [](int frame, int x, int y, int margin = 0) {
        return std::abs(x - 45 - frame) < 18 + margin && std::abs(y - 48) < 26 + margin;
    };
    setMask(rig.element(), kMask, kMask.paint([&](int x, int y) {
        const int level = onCard(0, x, y) * 255;
        return Pixel{255, level, level, level};
    }));
    for (int frame = 0; frame < 20; ++frame) {
        const Buffer picture = rig.video.paint([&](int x, int y) {
            if (!onCard(frame, x, y))
                return room.at(x, y);
            const bool pip = onCard(frame, x, y, -4) && ((x - frame) / 6 + y / 6) % 2 == 0;
            return pip ? room.at(x - frame, y) : Pixel{255, 235, 230, 220};
        });
        const Image out = show(rig, picture, frame);
        int wrong = 0;
        for (int y = 0; y < 96; ++y)
            for (int x = 0; x < 128; ++x)
                wrong += out.key(x, y) > 127 ? !onCard(frame, x, y, 2) : onCard(frame, x, y, -2);
        EXPECT_LT(wrong, 0.03 * 35 * 51) << frame;
    }
    const Buffer empty = sceneFrame(rig.video, kGone);
    for (int frame = 20; frame < 40; ++frame)
        EXPECT_TRUE(show(rig, empty, frame).keyIs(0) || frame < 22) << frame;
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"}));
}

TEST(HardCases, ASubjectIsRememberedThroughFiveEmptyMinutes)
{
    Rig rig(seeded("output=mask"), {"I420", 64, 48});
    rig.play(0, 39);
    int frame = 40;
    const auto walk = [&](double x) {
        return show(rig, sceneFrame(rig.video, {x, 48}), frame++).overlap({x, 48});
    };
    for (int x = 40; x > -24; x -= 4)
        walk(x);
    const Buffer empty = sceneFrame(rig.video, kGone);
    for (int i = 0; i < 5 * 60 * kFrameRate; ++i) {
        rig.push(timed(own(gst_buffer_copy(empty.get())), frame++));
        gst_buffer_unref(gst_harness_pull(rig.harness));
    }
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"}));
    for (int x = 148; x > 90; x -= 4) // two pixels of this video
        EXPECT_TRUE(walk(x) > kFollows || x > 120) << x;
}

TEST(HardCases, AHiddenSubjectGivesAClearFrameAndAMessage)
{
    std::minstd_rand random(1);
    const Video video;
    const Image room(sceneFrame({"RGBx"}, kGone), Video{"RGBx"}.caps().get());
    const Buffer board = video.paint([&](int x, int y) {
        return x > 10 && x < 100 ? Pixel{255, 90, 170, 90} : room.at(x, y);
    });
    const Buffer thumb = video.paint([&](int x, int) {
        return Pixel{255, 40 + x / 4 + static_cast<int>(random() % 9), 12, 8};
    });
    for (const auto &[name, cover] :
         {std::pair{"board", board}, {"black", flat(video, 0)}, {"thumb", thumb}}) {
        Rig rig(seeded());
        rig.play(0, 9);
        for (int frame = 10; frame < 30; ++frame)
            EXPECT_TRUE(show(rig, cover, frame).keyIs(0) || frame < 12) << name << ' ' << frame;
        EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"})) << name;
    }
}

TEST(HardCases, ASecondMaskAtTwoSecondsAppliesToExactlyThatFrame)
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
        EXPECT_GT(rig->play(kFrame - 1).overlap(Disc::at(kFrame - 1)), kFollows);
        if (rig == &byProperty)
            rig->set("mask-location", maskFile("odd/other.png"));
        EXPECT_GT(rig->play(kFrame).overlap(kElsewhere), 0.99);
    }
}

TEST(HardCases, ALiveRoomNeverShowsWhileTheMaskIsAbsentUnreadableOrLate)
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
    EXPECT_GT(rig.play(2 * kFrameRate).overlap(Disc::at(2 * kFrameRate)), kFollows);
}

TEST(HardCases, WorkThatTakesThreeFramePeriodsDropsFramesAndKeepsTheSubject)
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
        EXPECT_GT(rig.pull().overlap(Disc::at(frame)), kFollows) << frame;
        gst_harness_push_upstream_event(
            rig.harness, gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 3, now - due, due));
    }
    EXPECT_GE(shown, 15);
}

TEST(HardCases, ACameraMayChangeItsSizeAndFormat)
{
    Rig rig(seeded());
    int frame = 0;
    for (const Video &video : {Video{"I420", 640, 480}, Video{"I420", 1280, 720},
                               Video{"I420", 320, 180}, Video{"NV12", 320, 180}}) {
        rig.setVideo(video);
        for (const int end = frame + 2; frame < end; ++frame) {
            const Image out = rig.play(frame);
            EXPECT_EQ(out.info.width, video.width);
            EXPECT_GT(out.overlap(Disc::at(frame)), kFollows) << frame;
        }
    }
}

TEST(HardCases, OddSizesAreAsGoodAsEvenOnesAndAnotherShapeIsStretchedWithAWarning)
{
    for (const auto &[width, height] : {std::pair{540, 540}, {541, 541}, {641, 361}}) {
        Rig rig(seeded(), {"I420", width, height});
        EXPECT_GT(rig.play(0).overlap({}), 0.95) << width;
        EXPECT_GT(rig.play(1).overlap(Disc::at(1)), 0.95) << width;
        EXPECT_TRUE(onlyOneSays(rig.warnings(), "aspect ratio"));
    }
}

TEST(HardCases, ASinkMayHoldOneOfItsTwoBuffersOrHaveNoPool)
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
            EXPECT_GT(Image(bare, Video{"A420", 131, 97}.caps().get()).overlap(Disc::at(frame)),
                      kFollows);
        }
    }
}

TEST(HardCases, ALoneFlushStopOnTheVideoCostsNothing)
{
    const Rig rig(seeded());
    const Port key(rig.element(), nullptr, "mask_src");
    rig.play(0, 2);
    rig.send(gst_event_new_flush_stop(FALSE));
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    rig.send(gst_event_new_segment(&segment));
    EXPECT_GT(rig.play(3).overlap(Disc::at(3)), kFollows);
    EXPECT_EQ(gst_harness_buffers_received(key.harness), 4U);
}

} // namespace
} // namespace mrf::test
