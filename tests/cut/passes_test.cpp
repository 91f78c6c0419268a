// SPDX-License-Identifier: MIT

// What is made of the passes' results: their fusion, a redaction's cover, and the list of doubts.

#include <random>

#include <gtest/gtest.h>

#include "cut/cover.h"
#include "cut/doubts.h"
#include "cut/obscure.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf::tools::cut {
namespace {

constexpr Size kSize{200, 100};
constexpr Span kSpan{10, 69};

PlaneF filled(const Box &whole)
{
    const Box box = whole.within(Box::of(kSize));
    PlaneF plane(kSize, 0);
    if (!box.empty())
        paste(PlaneF(box.size(), 1), box.left, box.top, plane);
    return plane;
}

Box walker(int frame)
{
    return Box{0, 30, 20, 70}.moved(2 * frame, 0);
}

class Passes : public testing::Test {
protected:
    Passes()
    {
        const Image3U8 grey{PlaneU8(kSize, 128), PlaneU8(kSize, 128), PlaneU8(kSize, 128)};
        for (int frame = kSpan.first; frame <= kSpan.last; ++frame)
            proxy.add(frame, viewOf(grey, {}), frame / 25.0);
        subjects.emplace_back(spool, kSpan, kSize);
    }

    void track(int direction, const std::function<Box(int)> &boxAt)
    {
        for (int frame = kSpan.first; frame <= kSpan.last; ++frame)
            subjects[0].pass(direction).set(frame, filled(boxAt(frame)), 0.9F);
    }

    PlaneF cover(int frame) const
    {
        return greater(toFloats(Cover(subjects, proxy).mask(frame, false)), 254.0F);
    }

    Spool spool{testing::TempDir()};
    Proxy proxy{testing::TempDir(), kSize, kSize.area(), false};
    std::vector<Fusion> subjects;
};

TEST_F(Passes, KeepAnyCoverage)
{
    std::mt19937 random(1);
    for (int frame = kSpan.first; frame <= kSpan.last; ++frame) {
        PlaneU8 levels(kSize, 0);
        for (int count = 0; count < 20; ++count)
            levels.at(random() % kSize.width, random() % kSize.height) =
                count == 0 ? 255 : random() % 128;
        levels.at(frame, 50) = 255;
        subjects[0].pass(1).set(frame, toFloats(levels) / 255.0F, 1);
        EXPECT_EQ(toBytes(subjects[0].coverage(frame) * 255.0F), levels);
    }
}

TEST_F(Passes, EachMarkHoldsAndTheWeightMovesSmoothlyBetween)
{
    track(1, walker);
    track(-1, walker);
    Fusion &fusion = subjects[0];
    fusion.weigh(kSpan, 0.9F, 0.9F);
    EXPECT_EQ(fusion.backwardWeight(kSpan.first), 0);
    EXPECT_EQ(fusion.backwardWeight(kSpan.last), 1);
    for (int frame = kSpan.first; frame < kSpan.last; ++frame) {
        const float step = fusion.backwardWeight(frame + 1) - fusion.backwardWeight(frame);
        EXPECT_GE(step, 0);
        EXPECT_LT(step, 0.05F);
    }
}

TEST_F(Passes, OneThatGoesWrongIsBelievedOnlyUntilThen)
{
    track(1, [](int frame) { return frame < 20 ? walker(frame) : Box{0, 0, 60, 25}; });
    track(-1, walker);
    subjects[0].weigh(kSpan, 0, 0.95F);
    for (int frame = kSpan.first; frame <= kSpan.last; ++frame)
        EXPECT_EQ(boundingBox(subjects[0].coverage(frame)), walker(frame)) << frame;
}

TEST_F(Passes, TwoThatBothMissTheOtherMarkAreDoubted)
{
    track(1, walker);
    track(-1, walker);
    subjects[0].weigh(kSpan, 0, 0);
    EXPECT_LT(subjects[0].confidence(40), 0.6F);
    EXPECT_GT(subjects[0].confidence(kSpan.first), 0.85F);
}

TEST_F(Passes, TheCoverGoesOnThroughALoss)
{
    track(1, [](int frame) { return frame > 25 && frame < 50 ? Box() : walker(frame); });
    for (int frame = kSpan.first; frame <= kSpan.last; ++frame) {
        EXPECT_EQ(dot(cover(frame), filled(walker(frame).grown(2))), 24 * 44) << frame;
        EXPECT_LT(sum(cover(frame)), 2.5F * 20 * 40) << frame;
    }
}

TEST_F(Passes, TheCoverStaysWhereTheSubjectVanishesForGood)
{
    track(1, [](int frame) { return frame > 25 ? Box() : walker(frame); });
    EXPECT_EQ(dot(cover(kSpan.last), filled(walker(25))), 20 * 40);
}

TEST_F(Passes, TheCoverEndsAfterTheSubjectHasLeft)
{
    track(1, [](int frame) { return walker(frame).moved(4 * frame, 0); });
    EXPECT_GT(sum(cover(35)), 0);
    EXPECT_EQ(sum(cover(kSpan.last)), 0);
}

TEST(Obscure, LeavesNoDetailUnderTheCoverAndAllOutside)
{
    const PlaneF inside = filled({40, 20, 120, 80});
    for (const Redaction how : {Redaction::Blur, Redaction::Pixelate, Redaction::Black}) {
        PlaneU8 checks(kSize, 0);
        for (int y = 0; y < kSize.height; ++y)
            for (int x = 0; x < kSize.width; ++x)
                checks.at(x, y) = (x / 5 + y / 5) % 2 == 0 ? 50 : 150;
        Image3U8 image{checks, checks, checks};
        obscure(canvasOf(image, {}), 8, toBytes(inside * 255.0F), how, 10);
        const float level = how == Redaction::Black ? kBlack : 100;
        EXPECT_EQ(image[0], toBytes(inside * level + (1.0F - inside) * toFloats(checks)));
    }
}

TEST(Doubts, AreJoinedAndOnlyTheWorstAreListed)
{
    std::vector<float> confidences(1000, 0.9F);
    confidences[3] = confidences[8] = 0.1F;
    EXPECT_EQ(doubtfulStretches({100, 1099}, confidences), (std::vector<Span>{{103, 108}}));
    for (size_t frame = 50; frame < 1000; frame += 50)
        confidences[frame] = 0.6F - static_cast<float>(frame) / 2000;
    const std::vector<Span> worst = doubtfulStretches({0, 999}, confidences);
    ASSERT_EQ(worst.size(), 10U);
    EXPECT_EQ(worst[0], (Span{3, 8}));
    EXPECT_EQ(worst[1], (Span{550, 550}));
}

} // namespace
} // namespace mrf::tools::cut
