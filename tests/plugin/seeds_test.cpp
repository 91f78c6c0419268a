// SPDX-License-Identifier: MIT

// Seeds other than a mask: boxes, strokes, the pointer, guides, motion and regions.

#include <gst/video/navigation.h>

#include "base/geometry.h"
#include "rig.h"

namespace mrf::test {
namespace {

const Video kMask{"GRAY8"};
constexpr const char *kBoxed = "mrfpropagate box=\"16,24,48,48\"";
// Clear of the subject's path.
constexpr int kWallX = 12;
constexpr int kWallY = 10;

void stroke(const Rig &rig, bool subject, double x1, double y1, double x2, double y2)
{
    g_signal_emit_by_name(rig.element(), "add-stroke", static_cast<gboolean>(subject), x1, y1, x2,
                          y2, 2.0);
}

void expectToTrack(const Rig &rig, int first, int last)
{
    for (int frame = first; frame <= last; ++frame)
        EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), kMinIou) << frame;
}

Buffer maskWhere(const std::function<bool(int, int)> &marked)
{
    return kMask.paint([&](int x, int y) {
        const int level = 255 * marked(x, y);
        return Pixel{255, level, level, level};
    });
}

/// A slowly moving rectangle, whose halves have different colours.
bool onBody(int frame, int x, int y)
{
    return std::abs(x - 50 - frame / 3) < 16 && y > 14 && y < 82;
}

Buffer bodyFrame(const Video &video, int frame)
{
    const auto colour = [&](int x, int y) {
        if (!onBody(frame, x, y))
            return Pixel{255, 30, 70 + x % 9, 110};
        return y < 48 ? Pixel{255, 230, 150, 50} : Pixel{255, 120, 20, 160};
    };
    return timed(video.paint(colour), frame);
}

/// Leaves out the lower half, so that its colour goes into the background model.
void seedUpperBody(const Rig &rig)
{
    setMask(rig.element(), kMask,
            maskWhere([](int x, int y) { return onBody(0, x, y) && y < 48; }));
}

void drag(const Rig &rig, int button, Point from, Point to, bool release = true)
{
    const auto send = [&](GstEvent *event) { gst_harness_push_upstream_event(rig.harness, event); };
    constexpr auto kPlain = GST_NAVIGATION_MODIFIER_NONE;
    send(gst_navigation_event_new_mouse_button_press(button, from.x, from.y, kPlain));
    send(gst_navigation_event_new_mouse_move(to.x, to.y, kPlain));
    if (release)
        send(gst_navigation_event_new_mouse_button_release(button, to.x, to.y, kPlain));
}

TEST(Box, GivesASubjectToEitherMethod)
{
    for (const char *method : {" method=adaptive", " method=classic"}) {
        Rig rig(kBoxed + std::string(method));
        expectToTrack(rig, 0, 8);
        EXPECT_TRUE(rig.warnings().empty());
    }
}

TEST(Box, RepeatsAfterASeekToItsFrame)
{
    Rig rig(kBoxed);
    const auto play = [&] {
        std::vector<int> keys = rig.play(0, 5);
        std::ranges::copy(rig.play(6, 9), std::back_inserter(keys));
        return keys;
    };
    rig.play(0, 5);
    stroke(rig, true, kWallX, kWallY, kWallX + 5, kWallY);
    const std::vector<int> corrected = rig.play(6, 9);
    rig.seekTo(0);
    const std::vector<int> again = play();
    EXPECT_TRUE(std::equal(corrected.rbegin(), corrected.rend(), again.rbegin()));
}

TEST(Box, MayBeTypedInManyWays)
{
    const std::vector<int> expected = Rig(kBoxed).play(0, 1);
    for (const char *box :
         {"16 24 48 48", " (16, 24, 48, 48) ", "[15.7, 24.2, 48.1, 4.8e1]", "<16;24;48;48>",
          "[[16. 24. 48. 48.]]", "48x48+16+24", "48 X 48 + 16 + 24"})
        EXPECT_EQ(Rig(std::string("mrfpropagate box=\"") + box + '"').play(0, 1), expected) << box;
    EXPECT_EQ(Rig("mrfpropagate box=70x52-6+20").play(0, 1),
              Rig("mrfpropagate box=\"-6,20,70,52\"").play(0, 1));
    EXPECT_TRUE(contains(startError("mrfpropagate box=\"0.1,0.2,0.5,0.5\""), "fractions"));
}

TEST(Box, NonsenseIsAnErrorAtStartAndAWarningLater)
{
    for (const char *box : {"1,2,3", "1,2,3,4,5", "a,b,c,d", "1,2,0,4", "1,2,3,99999999999"})
        EXPECT_TRUE(contains(startError(std::string("mrfpropagate box=\"") + box + '"'), "width"));
    Rig rig(seeded());
    rig.play(0);
    rig.set("box", "left");
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "x,y,width,height"));
    rig.set("box", "500,0,20,20");
    expectToTrack(rig, 1, 2);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "outside"));
}

TEST(Seeds, SurviveAnySizeAndAChangeOfSize)
{
    for (const char *seed : {"box=\"0,0,999,999\"", "box=\"-5,-5,6,6\"", "auto-seed=motion",
                             "auto-seed=face", "interactive=true"}) {
        if (!kHaveOpenCv && std::string(seed) == "auto-seed=face")
            continue;
        Rig rig(std::string("mrfpropagate ") + seed, {"I420", 1, 1});
        int frame = 0;
        for (const Size size : {Size{1, 1}, {2, 70}, {128, 96}, {70, 1}}) {
            rig.setVideo({"I420", size.width, size.height});
            rig.play(frame, frame + 2);
            stroke(rig, frame % 8 == 0, -10, -10, 40, 40);
            EXPECT_EQ(rig.play(frame + 3).info.width, size.width);
            frame += 4;
        }
        for (const std::string &warning : rig.warnings())
            EXPECT_FALSE(contains(warning, "could not be processed")) << seed;
    }
}

TEST(Strokes, GiveASubject)
{
    Rig rig("mrfpropagate");
    stroke(rig, true, 30, 48, 50, 48);
    expectToTrack(rig, 0, 8);
}

TEST(Strokes, AddTheRestOfAPartlySeededSubject)
{
    Rig rig("mrfpropagate");
    setMask(rig.element(), kMask,
            maskWhere([](int x, int y) { return y < 44 && Disc().covers(x, y, 128, 96); }));
    stroke(rig, true, 35, 58, 45, 58);
    expectToTrack(rig, 0, 30);
}

TEST(Strokes, AddAMissedPartForGood)
{
    // Longer than the three seconds in which a correction's own term decays.
    constexpr int kFrames = 120;
    for (const bool stroked : {false, true}) {
        Rig rig("mrfpropagate");
        seedUpperBody(rig);
        if (stroked)
            stroke(rig, true, 45, 58, 55, 58);
        for (int frame = 0; frame < kFrames; ++frame) {
            const Image out = rig.process(bodyFrame(rig.video, frame));
            const auto onAxis = [&](int y) { return out.key(50 + frame / 3, y) > 127; };
            ASSERT_TRUE(onAxis(30)) << frame;
            ASSERT_EQ(onAxis(74), stroked) << frame; // well away from the stroke itself
            ASSERT_FALSE(onAxis(90)) << frame;
        }
    }
}

TEST(Strokes, RemoveAPartInMidStreamForGood)
{
    // A post of the subject's own colour, which the seed includes.
    const auto post = [](int x, int y) { return x >= 108 && x < 122 && y > 30 && y < 70; };
    const auto subject = [&](int frame, int x, int y) {
        return post(x, y) || Disc::at(frame).covers(x, y, 128, 96);
    };
    Rig rig("mrfpropagate");
    setMask(rig.element(), kMask, maskWhere(std::bind_front(subject, 0)));
    for (int frame = 0; frame < 120; ++frame) {
        if (frame == 10)
            stroke(rig, false, 115, 45, 115, 55);
        const Image out = rig.process(timed(rig.video.paint([&](int x, int y) {
            return subject(frame, x, y) ? Pixel{255, 230, 150, 50}
                                        : Pixel{255, 30, 70 + x % 9, 110};
        }),
                                            frame));
        ASSERT_EQ(out.key(115, 36) > 127, frame < 10) << frame;
        ASSERT_GT(out.iou(Disc::at(frame)), frame < 10 ? 0.5 : kMinIou) << frame;
    }
}

TEST(Strokes, ComeByThePad)
{
    Rig rig("mrfpropagate mask-mode=strokes");
    Port pad(rig.element(), "mask_sink", nullptr);
    pad.setVideo({"RGB", 256, 192});
    pad.push(timed(pad.video.paint([](int x, int y) {
        return Pixel{255, 255 * (y == 10), 255 * (y == 96 && x > 60 && x < 100), 0};
    }),
                   0, GST_CLOCK_TIME_NONE));
    expectToTrack(rig, 0, 8);
}

TEST(Strokes, BadOnesAreExplained)
{
    EXPECT_TRUE(contains(startError("mrfpropagate strokes-location=gone.png"), "gone.png"));
    Rig rig(seeded());
    rig.play(0);
    stroke(rig, true, NAN, 0, 0, 0);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "stroke is ignored"));
    expectToTrack(rig, 1, 1);
}

TEST(Points, WithNoModelAreSmallStrokesFromAPropertyOrASignal)
{
    Rig byProperty("mrfpropagate points=\"(40, 48); 46.5,50;\" background-points=100,20");
    Rig bySignal("mrfpropagate");
    g_signal_emit_by_name(bySignal.element(), "add-point", TRUE, 40.0, 48.0);
    g_signal_emit_by_name(bySignal.element(), "add-point", TRUE, 46.5, 50.0);
    g_signal_emit_by_name(bySignal.element(), "add-point", FALSE, 100.0, 20.0);
    EXPECT_EQ(byProperty.play(0, 5), bySignal.play(0, 5));
    expectToTrack(byProperty, 6, 8);
    EXPECT_TRUE(byProperty.warnings().empty());
}

TEST(Points, ThatMakeNoSenseAreRefusedWithTheCause)
{
    for (const char *text : {"40", "1,2,3", "a,b", "1,2;;3,4"})
        EXPECT_TRUE(contains(startError("mrfpropagate points=\"" + std::string(text) + '"'),
                             "must be x,y"));
    EXPECT_TRUE(contains(startError("mrfpropagate points=0.5,0.25"), "fractions"));
    Rig rig(seeded());
    g_signal_emit_by_name(rig.element(), "add-point", TRUE, 1.0 * NAN, 1.0);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "A point is ignored"));
    rig.set("points", "500,-3");
    expectToTrack(rig, 0, 1);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "outside the 128x96 video"));
}

TEST(Pointer, DrawsABoxThenStrokesAndResets)
{
    Rig rig("mrfpropagate interactive=true");
    EXPECT_TRUE(rig.play(0).keyIs(0));
    drag(rig, 1, {66, 72}, {18, 24});
    expectToTrack(rig, 1, 6);
    drag(rig, 1, {kWallX, kWallY}, {kWallX + 4, kWallY});
    EXPECT_GT(rig.play(7).key(kWallX + 2, kWallY), 127);
    drag(rig, 3, {kWallX, kWallY}, {kWallX + 4, kWallY});
    EXPECT_LT(rig.play(8).key(kWallX + 2, kWallY), 127);
    drag(rig, 2, {}, {});
    EXPECT_TRUE(rig.play(9).keyIs(0));
    EXPECT_TRUE(rig.warnings().empty());
}

TEST(Pointer, ShowsInTheOverlayOnlyWhenInteractive)
{
    for (const bool interactive : {false, true}) {
        Rig rig("mrfpropagate output=overlay", {"RGB"});
        rig.set("interactive", interactive ? "true" : "false");
        rig.play(0);
        drag(rig, 1, {10, 10}, {60, 60}, false);
        EXPECT_EQ(rig.play(1).at(30, 10)[2] == 255, interactive);
    }
}

TEST(AutoSeed, MotionWaitsForSomethingToMoveAndRepeats)
{
    Rig rig("mrfpropagate auto-seed=motion");
    for (int frame = 0; frame < 40; ++frame)
        ASSERT_TRUE(rig.process(timed(sceneFrame(rig.video, {}), frame)).keyIs(0));
    rig.play(40, 47);
    expectToTrack(rig, 48, 55);
    EXPECT_TRUE(rig.warnings().empty());

    rig.seekTo(0);
    EXPECT_EQ(rig.play(0, 9), Rig("mrfpropagate auto-seed=motion").play(0, 9));
}

TEST(AutoSeed, RoiTakesTheLargestRegionAndOnlyWithoutASubject)
{
    Rig rig("mrfpropagate auto-seed=roi");
    EXPECT_TRUE(rig.play(0).keyIs(0));
    for (int frame = 1; frame < 9; ++frame) {
        const Buffer buffer = timed(sceneFrame(rig.video, Disc::at(frame)), frame);
        gst_buffer_add_video_region_of_interest_meta(buffer.get(), "cup", 100, 5, 20, 20);
        if (frame == 1)
            gst_buffer_add_video_region_of_interest_meta(buffer.get(), "ball", 18, 24, 48, 48);
        EXPECT_GT(rig.process(buffer).iou(Disc::at(frame)), kMinIou) << frame;
    }
}

TEST(Guide, GivesASubjectButNeitherFlickerNorDistractors)
{
    Rig rig("mrfpropagate mask-mode=guide");
    Port pad(rig.element(), "mask_sink", nullptr);
    pad.setVideo(kMask);
    for (int frame = 0; frame < 30; ++frame) {
        const Disc shaky{Disc::at(frame).x, 48.0 + frame % 3 * 3 - 3};
        pad.push(timed(maskWhere([&](int x, int y) {
                           return (frame % 7 != 6 && shaky.covers(x, y, 128, 96)) ||
                                  (x < 24 && y < 18);
                       }),
                       frame));
        const Image out = rig.play(frame);
        EXPECT_GT(out.iou(Disc::at(frame)), frame < 5 ? kMinIou : 0.9) << frame;
        EXPECT_EQ(out.key(kWallX, kWallY), 0);
    }
}

TEST(Guide, AddsAPartThatTheCuesMiss)
{
    for (const bool guided : {false, true}) {
        Rig rig("mrfpropagate mask-mode=guide");
        Port pad(rig.element(), "mask_sink", nullptr);
        pad.setVideo(kMask);
        seedUpperBody(rig);
        if (!guided)
            pad.send(gst_event_new_eos());
        int key = 0;
        for (int frame = 0; frame < 50; ++frame) {
            if (guided)
                pad.push(timed(maskWhere(std::bind_front(onBody, frame)), frame));
            key = rig.process(bodyFrame(rig.video, frame)).key(62, 72);
        }
        EXPECT_EQ(key > 127, guided);
    }
}

TEST(Guide, ALateOneIsCarriedToThePresent)
{
    constexpr int kMadeFor = 1;
    constexpr int kPresent = 15;
    // The control is the same guide with the present frame's timestamp, which is not carried.
    for (const int timestamp : {kMadeFor, kPresent}) {
        Rig rig("mrfpropagate mask-mode=guide");
        Port pad(rig.element(), "mask_sink", nullptr);
        pad.setVideo(kMask);
        gst_harness_set_live(rig.harness, TRUE);
        rig.play(0, kPresent - 1);
        pad.push(timed(maskFrame(kMask, Disc::at(kMadeFor)), timestamp));
        if (timestamp == kMadeFor)
            expectToTrack(rig, kPresent, kPresent + 3);
        else
            for (int frame = kPresent; frame <= kPresent + 3; ++frame)
                EXPECT_LT(rig.play(frame).iou(Disc::at(frame)), 0.5) << frame;
    }
}

} // namespace
} // namespace mrf::test
