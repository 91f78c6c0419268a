// SPDX-License-Identifier: MIT

// The controls of mrfpropagate that an operator holds.

#include <filesystem>

#include "rig.h"

namespace mrf::test {
namespace {

const std::array kVideos{Video{"I420"}, Video{"v210"}, Video{"BGRx", 131, 97},
                         Video{"UYVY", 128, 96, ",interlace-mode=interleaved"}};

/// Has a folder for the files that a test writes.
class Keyer : public testing::Test {
protected:
    void TearDown() override { std::filesystem::remove_all(folder_); }

    std::string path(const std::string &name) const { return folder_ + "/" + name; }

    /// A mask of 128x96 that is white in the columns from `left` to `right`.
    std::string columns(int left, int right) const
    {
        std::string file = "P5 128 96 255\n";
        for (int i = 0; i < 128 * 96; ++i)
            file += i % 128 >= left && i % 128 < right ? '\xff' : '\0';
        std::string name = path(std::to_string(left) + "-" + std::to_string(right) + ".pgm");
        g_file_set_contents(name.c_str(), file.data(), std::ssize(file), nullptr);
        return name;
    }

    /// Captures the empty scene to a file, which is whole once the element has stopped.
    std::string capture(const std::string &launch, const Video &video = {}) const
    {
        std::string name = path("plate.png");
        const Rig rig(launch, video);
        g_signal_emit_by_name(rig.element(), "capture-plate", name.c_str());
        for (int frame = 0; frame < 14; ++frame)
            rig.processAt(sceneFrame(video, kNobody), frame);
        return name;
    }

    static constexpr Disc kNobody{-99, 0};

private:
    static std::string makeFolder()
    {
        g_autofree char *folder = g_dir_make_tmp(nullptr, nullptr);
        return folder;
    }

    std::string folder_ = makeFolder();
};

guint64 statOf(const Rig &rig, const char *field)
{
    g_autoptr(GstStructure) stats = nullptr;
    g_object_get(rig.element(), "stats", &stats, nullptr);
    guint64 value = 0;
    EXPECT_TRUE(gst_structure_get_uint64(stats, field, &value));
    return value;
}

TEST_F(Keyer, SwitchedOffItIsOpaqueAndThenFindsTheSubjectAgain)
{
    for (const Video &video : kVideos) {
        SCOPED_TRACE(video.format);
        Rig rig(seeded("garbage-location=" + columns(120, 128)), video);
        const Port own(rig.element(), nullptr, "mask_src_1");
        rig.play(0, 3);
        rig.set("enabled", "false");
        for (int frame = 4; frame < 12; ++frame)
            EXPECT_TRUE(rig.play(frame).keyIs(255));
        EXPECT_EQ(rig.get("confidence"), "0");
        for (int frame = 0; frame < 12; ++frame)
            EXPECT_EQ(own.pull().keyIs(255), frame >= 4);
        rig.set("enabled", "true");
        rig.play(12, 13);
        EXPECT_GT(rig.play(14).iou(Disc::at(14)), kMinIou);
        EXPECT_EQ(rig.reports(), (std::vector<std::string>{"tracking", "lost", "tracking"}));
    }
}

TEST_F(Keyer, ASeedThatComesWhileItIsOffStaysWithItsOwnFrame)
{
    const Rig rig(seeded("enabled=false"));
    for (int frame = 0; frame < 18; ++frame)
        EXPECT_TRUE(rig.play(frame).keyIs(255));
    rig.set("enabled", "true");
    EXPECT_GT(rig.play(18).iou(Disc::at(18)), kMinIou);
}

TEST_F(Keyer, TheFixedMattesHoldWithAndWithoutASubjectAndGarbageWins)
{
    const std::string mattes =
        " garbage-location=" + columns(44, 110) + " holdout-location=" + columns(100, 128);
    for (const Video &video : kVideos) {
        for (const std::string &launch :
             {seeded(), seeded("invert=true grow=3"), seeded("method=classic"),
              std::string("mrfpropagate fallback=opaque"), std::string("mrfpropagate")}) {
            SCOPED_TRACE(video.format + " " + launch);
            const Rig rig(launch + mattes, video);
            rig.play(0);
            const Image out = rig.play(1);
            for (int y = 0; y < video.height; ++y) {
                for (const int x : {47, 80, 105})
                    ASSERT_EQ(out.key(x, y), 0);
                ASSERT_EQ(out.key(120, y), 255);
            }
            EXPECT_TRUE(launch != seeded() || out.key(42, 48) == 255);
        }
    }
}

TEST_F(Keyer, GarbageIsNotTrackedAndTheHoldoutIsNobodysOwn)
{
    for (const std::string method : {"adaptive", "classic"}) {
        const Rig rig(seeded("method=" + method + " garbage-location=" + columns(44, 100) +
                             " holdout-location=" + columns(110, 128)));
        const Port own(rig.element(), nullptr, "mask_src_1");
        for (int frame = 0; frame < 4; ++frame) {
            const Buffer out = rig.play(frame).buffer;
            const auto *box = gst_buffer_get_video_region_of_interest_meta_id(out.get(), 0);
            ASSERT_NE(box, nullptr);
            EXPECT_LE(box->x + box->w, 47U) << method;
            const Image key = own.pull();
            EXPECT_EQ(key.key(48, 48) + key.key(120, 48), 0);
        }
    }
    const Rig rig("mrfpropagate auto-seed=motion garbage-location=" + columns(10, 110));
    rig.play(0, 15);
    EXPECT_EQ(rig.state(), "unseeded");
}

TEST_F(Keyer, ABadFileIsAnErrorAtStartAndKeepsTheLastOnAir)
{
    for (const std::string name : {"garbage", "holdout", "plate"})
        EXPECT_TRUE(
            contains(startError("mrfpropagate " + name + "-location=gone.png"), "gone.png"));
    Rig rig(seeded());
    rig.play(0);
    rig.set("holdout-location", columns(110, 128));
    EXPECT_EQ(rig.play(1).key(120, 5), 255);
    rig.set("holdout-location", maskFile("bad/not-a-picture.png"));
    EXPECT_EQ(rig.play(2).key(120, 5), 255);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "hold-out matte"));
    rig.set("holdout-location", "");
    EXPECT_EQ(rig.play(3).key(120, 5), 0);
}

TEST_F(Keyer, ACapturedPlateMakesALooseBoxExact)
{
    for (const Video &video : kVideos) {
        const std::string plate = capture("mrfpropagate enabled=false", video);
        Rig rig("mrfpropagate box=5,5,115,85 plate-location=" + plate);
        for (int frame = 0; frame < 12; ++frame)
            EXPECT_GT(rig.play(frame).iou(Disc::at(frame)), 0.85) << video.format << frame;
        EXPECT_TRUE(rig.warnings().empty());
    }
}

TEST_F(Keyer, APlateThatDoesNotFitIsDroppedWithOneWarning)
{
    Rig rig(seeded("plate-location=" + capture("mrfpropagate enabled=false")));
    const Buffer stripes = rig.video.paint([](int x, int y) {
        return Pixel{255, x / 3 % 2 * 250, y / 5 % 2 * 250, (x + y) / 7 % 2 * 250};
    });
    for (int frame = 0; frame < 20; ++frame)
        rig.processAt(stripes, frame);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "clean plate does not fit"));
}

TEST_F(Keyer, APlateWithTheSubjectInItDoesNotEraseThem)
{
    const Rig rig(seeded());
    const Buffer still = sceneFrame(rig.video, Disc::at(0));
    g_signal_emit_by_name(rig.element(), "capture-plate", nullptr);
    for (int frame = 0; frame < 30; ++frame)
        ASSERT_GT(rig.processAt(still, frame).iou(Disc::at(0)), 0.9) << frame;
}

TEST_F(Keyer, APlateThatCannotBeSavedIsAWarning)
{
    Rig rig(seeded());
    g_signal_emit_by_name(rig.element(), "capture-plate", path("no/plate.png").c_str());
    rig.play(0, 2);
    rig.restart();
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "no/plate.png"));
}

TEST_F(Keyer, AShapedFillIsTheStraightOneTimesItsAlpha)
{
    for (const Video &video : kVideos) {
        const Image straight = Rig(seeded("despill=true feather=4"), video).play(0);
        const Image shaped =
            Rig(seeded("despill=true feather=4 alpha-mode=premultiplied"), video).play(0);
        const double unit = video.format == "v210" ? 256 : 1;
        const double black = video.format == "BGRx" ? 0 : 16 * unit;
        EXPECT_EQ(shaped.keys(), straight.keys());
        for (int y = 0; y < video.height; ++y)
            for (int x = 0; x < video.width; ++x)
                ASSERT_NEAR(shaped.at(x, y)[1],
                            std::lerp(black, straight.at(x, y)[1], straight.key(x, y) / 255.0),
                            unit);
        EXPECT_NEAR(shaped.at(0, 0)[2], video.format == "BGRx" ? 0 : 128 * unit, unit / 4);
    }
}

TEST_F(Keyer, ASubjectFadesInFromTheFallbackAndALossIsNotFaded)
{
    const Rig rig(seeded("fade-in=200"));
    const Rig opaque(seeded("fade-in=200 fallback=opaque"));
    for (int frame = 0; frame < 7; ++frame) {
        const int level = std::min(51 * (frame + 1), 255);
        EXPECT_NEAR(rig.play(frame).key(44, 48), level, 1);
        const Image out = opaque.play(frame);
        EXPECT_EQ(out.key(44, 48), 255);
        EXPECT_NEAR(out.key(120, 5), 255 - level, 1);
    }
    rig.set("fade-in", "9000");
    EXPECT_EQ(rig.play(7).key(50, 48), 255);
    g_signal_emit_by_name(rig.element(), "reset");
    EXPECT_TRUE(rig.play(8).keyIs(0));
}

TEST_F(Keyer, ANewcomerFadesInBesideASubjectThatStays)
{
    const Rig rig(seeded("fade-in=80 max-subjects=2"));
    rig.play(0, 2);
    rig.set("seed-subject", "2");
    const Video grey{"GRAY8"};
    setMask(rig.element(), grey, maskFrame(grey, kElsewhere));
    const Image out = rig.play(3);
    EXPECT_EQ(out.key(44, 48), 255);
    EXPECT_NEAR(out.key(100, 30), 128, 1);
}

TEST_F(Keyer, StatsCountTheFramesThatWereLate)
{
    Rig rig(seeded());
    rig.play(0, 2);
    gst_harness_push_upstream_event(
        rig.harness, gst_event_new_qos(GST_QOS_TYPE_UNDERFLOW, 1, kPeriod, 3 * kPeriod));
    for (int frame = 3; frame < 9; ++frame)
        rig.push(timed(sceneFrame(rig.video, Disc::at(frame)), frame));
    const guint64 received = gst_harness_buffers_received(rig.harness);
    EXPECT_LT(received, 9U);
    EXPECT_EQ(statOf(rig, "processed"), received);
    EXPECT_EQ(statOf(rig, "dropped"), 9 - received);
    EXPECT_GT(statOf(rig, "mean-time"), 0U);
    EXPECT_GE(statOf(rig, "max-time"), statOf(rig, "mean-time"));
    rig.restart();
    EXPECT_EQ(statOf(rig, "processed") + statOf(rig, "max-time"), 0U);
}

} // namespace
} // namespace mrf::test
