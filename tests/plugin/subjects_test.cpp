// SPDX-License-Identifier: MIT

// Several subjects: their pads, labels, metas and messages.

#include <algorithm>

#include "rig.h"

namespace mrf::test {
namespace {

/// The scene's disc is label 100, and a still blue one is label 200.
class Subjects : public testing::Test {
protected:
    static Buffer labelMap(const Video &video, int frame = 0)
    {
        return video.paint([&](int x, int y) {
            const int level = Disc::at(frame).covers(x, y, 128, 96) ? 100
                              : kElsewhere.covers(x, y, 128, 96)    ? 200
                                                                    : 0;
            return Pixel{255, level, level, level};
        });
    }

    static Image play(const Rig &rig, int frame, bool withSecond = true)
    {
        return rig.processAt(rig.video.paint([&](int x, int y) {
            const int shade = (x * 7 + y * 13) % 23;
            if (Disc::at(frame).covers(x, y, 128, 96))
                return Pixel{255, 230, 140 + shade, 40};
            return withSecond && kElsewhere.covers(x, y, 128, 96) ? Pixel{255, 150, 20 + shade, 230}
                                                                  : Pixel{255, 30, 90 + shade, 80};
        }),
                             frame);
    }

    static void seed(const Rig &rig)
    {
        ASSERT_TRUE(setMask(rig.element(), {"RGB"}, labelMap({"RGB"})));
    }
};

TEST_F(Subjects, EachSeedGoesToTheSubjectThatWasNamedWhenItWasSet)
{
    const Rig rig("mrfpropagate max-subjects=2 interactive=true output=labels");
    play(rig, 0);
    rig.set("seed-subject", "2");
    ASSERT_TRUE(setMask(rig.element(), {"GRAY8"}, maskFrame({"GRAY8"}, Disc::at(1))));
    rig.set("seed-subject", "1");
    rig.set("box", "78,8,44,44");
    rig.set("seed-subject", "0");
    const Image labels = play(rig, 1);
    EXPECT_EQ(labels.key(42, 48), 2);
    EXPECT_EQ(labels.key(100, 30), 1);
}

TEST_F(Subjects, ALaunchLineNamesASubjectBeforeEachBoxOrAfterTheOnlyOne)
{
    for (const auto &[seeds, first] :
         {std::pair{"seed-subject=2 box=78,8,44,44 seed-subject=1 box=18,26,44,44", 1},
          {"box=78,8,44,44 seed-subject=2", 0}}) {
        Rig rig(std::string("mrfpropagate max-subjects=2 output=labels ") + seeds);
        for (int run = 0; run < 2; ++run, rig.restart()) {
            const Image labels = play(rig, 0);
            EXPECT_EQ(labels.key(40, 48), first) << seeds;
            EXPECT_EQ(labels.key(100, 30), 2) << seeds;
        }
    }
}

TEST_F(Subjects, MasksOnThePadKeepTheirSubjectsThoughDueOnOneFrame)
{
    const Rig rig("mrfpropagate max-subjects=2 output=labels");
    Port masks(rig.element(), "mask_sink", nullptr);
    masks.setVideo({"GRAY8"});
    for (const auto &[subject, disc] : {std::pair{"2", Disc::at(0)}, {"1", kElsewhere}}) {
        rig.set("seed-subject", subject);
        masks.push(timed(maskFrame({"GRAY8"}, disc), 0));
    }
    const Image labels = play(rig, 0);
    EXPECT_EQ(labels.key(40, 48), 2);
    EXPECT_EQ(labels.key(100, 30), 1);
}

TEST_F(Subjects, EachPadHasItsOwnMatteAndTheOthersHaveTheSum)
{
    for (const char *more : {"", ",interlace-mode=interleaved"}) {
        const Rig rig("mrfpropagate max-subjects=3", {"I420", 128, 96, more});
        const Port all(rig.element(), nullptr, "mask_src");
        const Port second(rig.element(), nullptr, "mask_src_2");
        const Port first(rig.element(), nullptr, "mask_src_%u");
        const Port third(rig.element(), nullptr, "mask_src_3");
        seed(rig);
        for (int frame = 0; frame < 4; ++frame) {
            std::vector<int> keys = play(rig, frame).keys();
            EXPECT_EQ(all.pull().keys(), keys);
            const std::array own{first.pull(), second.pull()};
            EXPECT_GT(own[0].iou(Disc::at(frame)), kMinIou);
            EXPECT_GT(own[1].iou(kElsewhere), kMinIou);
            EXPECT_TRUE(third.pull().keyIs(0));
            std::ranges::transform(keys, own[0].keys(), keys.begin(), std::minus<>());
            EXPECT_EQ(keys, own[1].keys());
        }
    }
}

TEST_F(Subjects, LabelsComeFromThePadAndGoOutAsNumbers)
{
    const Rig rig("mrfpropagate max-subjects=2 output=labels fallback=opaque feather=9");
    EXPECT_TRUE(play(rig, 0).keyIs(0));
    Port masks(rig.element(), "mask_sink", nullptr);
    masks.setVideo({"GRAY8"});
    masks.push(timed(labelMap(masks.video, 1), 1, GST_CLOCK_TIME_NONE));
    play(rig, 1);
    const Image labels = play(rig, 2);
    EXPECT_EQ(labels.format(), "GRAY8");
    EXPECT_EQ(labels.key(44, 48), 1);
    EXPECT_EQ(labels.key(100, 30), 2);
    EXPECT_EQ(std::ranges::max(labels.keys()), 2);
    EXPECT_EQ(labels.key(100, 85), 0);
}

TEST_F(Subjects, ByDefaultAllLabelsAreOneSubject)
{
    Rig rig("mrfpropagate output=labels");
    seed(rig);
    const Image labels = play(rig, 0);
    EXPECT_EQ(labels.key(40, 48), 1);
    EXPECT_EQ(labels.key(100, 30), 1);
    EXPECT_TRUE(rig.warnings().empty());
}

TEST_F(Subjects, EachHasAMetaAndMessagesOfItsOwn)
{
    const Rig rig("mrfpropagate max-subjects=2");
    g_autoptr(GstBus) bus = gst_element_get_bus(rig.element());
    const auto nextMessage = [&] {
        g_autoptr(GstMessage) message = gst_bus_pop_filtered(bus, GST_MESSAGE_ELEMENT);
        int subject = 0;
        if (!message ||
            !gst_structure_get_int(gst_message_get_structure(message), "subject", &subject))
            return std::string();
        return std::to_string(subject) + ' ' +
               gst_structure_get_string(gst_message_get_structure(message), "state");
    };
    seed(rig);
    const Image out = play(rig, 0);
    for (const auto &[id, left] : {std::pair{1, 20}, {2, 80}}) {
        const auto *meta = gst_buffer_get_video_region_of_interest_meta_id(out.buffer.get(), id);
        ASSERT_NE(meta, nullptr);
        EXPECT_NEAR(meta->x, left, 2);
        EXPECT_EQ(nextMessage(), std::to_string(id) + " tracking");
    }
    for (int frame = 1; frame < 12; ++frame)
        play(rig, frame, frame < 5);
    EXPECT_EQ(nextMessage(), "2 lost");
    EXPECT_EQ(nextMessage(), "");
    EXPECT_EQ(rig.state(), "tracking");
}

TEST_F(Subjects, WhatCanHaveNoSubjectGetsAWarning)
{
    Rig rig("mrfpropagate max-subjects=2 output=labels mask-location=" +
            maskFile("labels/palette.png"));
    EXPECT_EQ(std::ranges::max(play(rig, 0).keys()), 2);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "max-subjects=2, so these are left out: 9, 12"));
    g_signal_emit_by_name(rig.element(), "add-subject-stroke", 5U, TRUE, 0.0, 0.0, 9.0, 9.0, 2.0);
    play(rig, 1);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "Subject 5 is named, but max-subjects is 2"));
    for (const char *name : {"mask_src_0", "mask_src_17"})
        EXPECT_EQ(gst_element_request_pad_simple(rig.element(), name), nullptr) << name;
}

TEST_F(Subjects, SeedsCanNameTheirSubject)
{
    const Rig rig("mrfpropagate max-subjects=3 output=labels box=\"16,24,48,48\" seed-subject=3");
    play(rig, 0);
    g_signal_emit_by_name(rig.element(), "add-subject-stroke", 2U, TRUE, 90.0, 30.0, 110.0, 30.0,
                          5.0);
    const Image labels = play(rig, 1);
    EXPECT_EQ(labels.key(42, 48), 3);
    EXPECT_EQ(labels.key(100, 30), 2);
}

TEST_F(Subjects, RepeatAfterASeekToTheirSeed)
{
    const Rig rig("mrfpropagate max-subjects=2 output=labels");
    seed(rig);
    play(rig, 0);
    const std::vector<int> first = play(rig, 1).keys();
    rig.seekTo(0);
    play(rig, 0);
    EXPECT_EQ(play(rig, 1).keys(), first);
}

TEST_F(Subjects, TheOverlayTintsEachDifferently)
{
    const Rig rig("mrfpropagate max-subjects=2 output=overlay", {"RGBx"});
    seed(rig);
    const Image out = rig.processAt(rig.video.paint([](int, int) {
        return Pixel{255, 100, 100, 100};
    }),
                                    0);
    EXPECT_GT(out.at(40, 48)[2], out.at(40, 48)[1] + 50);   // green
    EXPECT_GT(out.at(100, 30)[1], out.at(100, 30)[3] + 50); // orange
    EXPECT_EQ(out.at(100, 85)[1], 100);
}

} // namespace
} // namespace mrf::test
