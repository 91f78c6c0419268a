// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "image/arithmetic.h"
#include "studio.h"

namespace mrf::test {
namespace {

constexpr Point kMiddle{120, 68};

Shot standing(float /*frame*/ = 0)
{
    return {{{kMiddle}}};
}

Shot swaying(float frame)
{
    return {{{kMiddle + Point{25 * std::sin(frame / 8), 0}}}};
}

/// Has watched the subject sway for long enough to know the room.
void settle(Studio &studio)
{
    studio.seed(swaying(0));
    ASSERT_GT(studio.film(50, swaying), 0.93F);
}

TEST(Following, AStillSubjectDoesNotFlickerInNoise)
{
    for (const float noise : {3.0F, 8.0F}) {
        Studio studio({240, 136}, noise);
        studio.seed(standing());
        PlaneF last = greater(toFloats(studio.truth()), 127.0F);
        const float area = sum(last);
        float flips = 0;
        for (int frame = 0; frame < 300; ++frame) {
            ASSERT_GT(studio.film(standing()), 0.95F) << noise;
            const PlaneF alpha = toFloats(studio.matte().alpha);
            ASSERT_EQ(dot(greater(toFloats(studio.truth()), 254.0F), greater(128.0F, alpha)), 0);
            flips += sum(absDifference(greater(alpha, 127.0F), last));
            last = greater(alpha, 127.0F);
        }
        EXPECT_LT(flips / 300 / area, 0.005F) << noise;
    }
}

TEST(Following, NoiseIsNoChangeOfLight)
{
    for (const float place : {120.0F, 127.0F, 133.0F}) {
        const Shot shot{{{{place, 68}}}};
        Studio studio({240, 136}, 3);
        studio.seed(shot);
        for (int frame = 0; frame < 70; ++frame) {
            studio.film(shot);
            ASSERT_GT(studio.matte().confidence, 0.97F) << place << ", frame " << frame;
        }
    }
}

TEST(Following, DoesNotLagASuddenStartOrStop)
{
    const auto script = [](float frame) {
        return Shot{{{{40 + 20 * std::clamp(frame - 30, 0.0F, 8.0F), 68}}}};
    };
    Studio studio;
    studio.seed(script(0));
    EXPECT_GT(studio.film(50, script), 0.93F);
}

TEST(Following, HoldsUnderAPanningCamera)
{
    const auto script = [](float frame) {
        return Shot{{{kMiddle + Point{5 * frame, 10 * std::sin(frame / 5)}}}, {4.5F * frame, 0}};
    };
    Studio studio;
    studio.seed(script(0));
    EXPECT_GT(studio.film(60, script), 0.92F);
}

TEST(Following, WorksAtAnyFrameRate)
{
    for (const float rate : {5.0F, 120.0F}) {
        Studio studio;
        studio.seed(swaying(0));
        const auto script = [rate](float frame) { return swaying(frame * 30 / rate); };
        EXPECT_GT(studio.film(60, script, 1 / rate), 0.92F) << rate;
    }
}

TEST(Following, ASeedThatIsOffSettlesOntoTheSubject)
{
    for (const auto script : {swaying, standing}) {
        Studio studio;
        studio.seed(script(0), {5, -4});
        studio.film(29, script);
        EXPECT_GT(studio.film(script(30)), 0.93F);
    }
}

TEST(Following, TwoPartsBothStayAsTheirSizesSwap)
{
    const auto script = [](float frame) {
        const float change = frame / 3;
        return Shot{{{{60, 68}, {34 - change, 34 - change}},
                     {{180, 68}, {14 + change, 14 + change}, kBlue}}};
    };
    Studio studio;
    studio.seed(script(0));
    EXPECT_GT(studio.film(60, script), 0.92F);
}

TEST(Following, ATwinThatWasNotSeededStaysOut)
{
    const auto script = [](float frame) {
        const Point sway{8 * std::sin(frame / 6), 0};
        return Shot{{{Point{70, 68} + sway}, {Point{165, 68} - sway, {26, 38}, kRed, false}}};
    };
    Studio studio;
    studio.seed(script(0));
    EXPECT_GT(studio.film(60, script), 0.92F);
}

TEST(Following, ALimbThatComesIntoViewIsTakenIn)
{
    const auto script = [](float frame) {
        const float reach = std::min(frame * 4, 60.0F) / 2;
        return Shot{{{kMiddle}, {kMiddle + Point{reach, -10}, {reach + 4, 4}}}};
    };
    Studio studio;
    studio.seed(script(0));
    studio.film(17, script);
    EXPECT_GT(studio.matte().alpha.at(172, 58), 200);
}

TEST(Following, ComesBackFromBehindAPost)
{
    const auto script = [](float frame) {
        return Shot{{{{70 + 3 * frame, 68}}, {{130, 68}, {7, 400}, {200, 128, 128}, false}},
                    {1.5F * frame, 0}};
    };
    Studio studio;
    studio.seed(script(0));
    studio.film(39, script);
    EXPECT_GT(studio.film(script(40)), 0.9F);
}

TEST(Following, APasserByStaysOut)
{
    Studio studio;
    settle(studio);
    const auto script = [](float frame) {
        return Shot{
            {{{-20 + 3 * frame, 60}, {16, 45}, kBlue, false}, swaying(50 + frame).blobs[0]}};
    };
    EXPECT_GT(studio.film(90, script), 0.88F);
}

TEST(TheRoom, MayChangeItsLightBeKnockedAndTakeShadows)
{
    const std::array<std::function<void(Shot &, float)>, 4> upsets{
        [](Shot &shot, float) { shot.gain = 1.5F; },
        [](Shot &shot, float frame) { shot.warmth = frame / 2; },
        [](Shot &shot, float) {
            shot.camera = {5, -3};
        },
        [](Shot &shot, float) {
            shot.shade = [centre = shot.blobs[0].centre + Point{25, 12}](Point at) {
                return std::clamp(0.4F + (at - centre).length() / 60, 0.7F, 1.0F);
            };
        }};
    for (size_t i = 0; i < upsets.size(); ++i) {
        Studio studio;
        settle(studio);
        const auto script = [&](float frame) {
            Shot shot = swaying(50 + frame);
            upsets[i](shot, frame);
            return shot;
        };
        EXPECT_GT(studio.film(40, script), 0.9F) << "upset " << i;
    }
}

TEST(TheRoom, MayStepInExposureUnderAMovingCamera)
{
    const auto script = [](float frame) {
        return Shot{{{kMiddle + Point{5 * frame, 0}}}, {4.5F * frame, 0}, 0, frame > 20 ? 1.5F : 1};
    };
    Studio studio;
    studio.seed(script(0));
    EXPECT_GT(studio.film(40, script), 0.9F);
}

TEST(TheRoom, MayFadeToBlackAndBack)
{
    Studio studio;
    settle(studio);
    studio.film(60, [](float frame) {
        Shot shot = swaying(50 + frame);
        shot.gain = std::max(std::abs(frame - 30) - 5, 0.0F) / 25;
        return shot;
    });
    EXPECT_GT(studio.film(20, [](float frame) { return swaying(110 + frame); }), 0.92F);
}

TEST(Losing, IsNoticedWithinThreeFramesAndUndoneOnReturn)
{
    const Figure board{kMiddle, {70, 70}, kBlue, false};
    const std::array<Shot, 4> absences{
        Shot{},                                           // taken away
        Shot{{{kMiddle}, board}},                         // covered
        Shot{{{kMiddle, {26, 38}, kBlue, false}}, {}, 1}, // a cut to somebody else
        Shot{{}, {}, 0, 0}};                              // black
    for (size_t i = 0; i < absences.size(); ++i) {
        Studio studio;
        settle(studio);
        const auto absent = [&](float) { return absences[i]; };
        studio.film(2, absent);
        EXPECT_EQ(studio.film(60, absent), 1) << "absence " << i;
        EXPECT_TRUE(studio.lost());
        EXPECT_EQ(studio.matte().confidence, 0);

        studio.film(2, swaying);
        EXPECT_GT(studio.film(10, [](float frame) { return swaying(2 + frame); }), 0.92F) << i;
        EXPECT_GT(studio.matte().confidence, 0.8F);
    }
}

TEST(Losing, OnlyTheSubjectIsPickedUpHoweverLongItWasAway)
{
    for (const float away : {1.0F, 10.0F, 300.0F}) {
        Studio studio;
        settle(studio);
        studio.film(30, [](float frame) { return Shot{{{{120 - 6 * frame, 68}}}}; });
        ASSERT_TRUE(studio.lost());
        const auto other = [](float frame) {
            return Shot{{{{-30 + 10 * frame, 68}, {26, 38}, kBlue, false}}};
        };
        EXPECT_EQ(studio.film(30, other), 1);
        EXPECT_EQ(studio.film(
                      60, [](float) { return Shot{}; }, away / 60),
                  1);

        const auto entering = [](float frame) { return Shot{{{{268 - 2 * frame, 68}}}}; };
        studio.film(8, entering);
        EXPECT_GT(studio.film(30, [&](float frame) { return entering(8 + frame); }), 0.85F) << away;
    }
}

TEST(Losing, ACutBackCostsNoFrame)
{
    for (const int away : {10, 11}) {
        Studio studio;
        settle(studio);
        studio.film(away, [](float) { return Shot{{}, {}, 1}; });
        ASSERT_TRUE(studio.lost());
        EXPECT_GT(studio.film(swaying(0)), 0.8F) << away;
    }
}

TEST(Losing, AJumpCostsNoFrame)
{
    Studio studio;
    settle(studio);
    EXPECT_GT(studio.film(5, [](float) { return Shot{{{{200, 80}, {34, 50}}}}; }), 0.9F);
}

TEST(Losing, TheSubjectsColourEverywhereIsNoSubject)
{
    Studio studio;
    settle(studio);
    const auto wall = [](float) { return Shot{{{kMiddle, {900, 900}, kRed, false}}}; };
    studio.film(2, wall);
    EXPECT_EQ(studio.film(30, wall), 1);
}

TEST(Losing, TellsItsCause)
{
    Studio studio;
    studio.seed(Shot{});
    EXPECT_EQ(studio.matte().lostReason, LostReason::EmptySeed);

    settle(studio);
    studio.film(5, [](float) { return Shot{{}, {}, 1}; });
    ASSERT_TRUE(studio.lost());
    EXPECT_EQ(studio.matte().lostReason, LostReason::SceneChange);
}

TEST(Presets, EachFollowsAndAChangeKeepsTheSubject)
{
    // At 720p, `fast` has a smaller scene than the others.
    for (const Size size : {Size{240, 136}, Size{1280, 720}}) {
        const float scale = static_cast<float>(size.width) / 240;
        Studio studio(size);
        float time = 0;
        const auto script = [&](float /*frame*/) {
            return Shot{{{swaying(time++).blobs[0].centre * scale, Point{26, 38} * scale}}};
        };
        studio.seed(script(0));
        for (const Speed speed : {Speed::Best, Speed::Fast, Speed::Balanced, Speed::Best}) {
            studio.setSpeed(speed);
            EXPECT_GT(studio.film(3, script), 0.93F) << size.height << 'p' << " at " << time;
        }
    }
}

TEST(SoftEdge, FollowsStrandsAtFullResolution)
{
    for (const Size size : {Size{1280, 720}, Size{1920, 1080}}) {
        const auto script = [size](float frame) {
            const Point centre{size.width / 2.0F + 2 * frame, size.height / 2.0F};
            Shot shot{{{centre, {150, 200}}}};
            for (int strand = -3; strand <= 3; ++strand)
                shot.blobs.push_back(
                    {centre + Point{12.0F * strand, -180}, {0.5F + (strand + 3) / 6.0F, 28}});
            return shot;
        };
        Studio studio(size);
        studio.seed(script(0));
        studio.film(3, script);
        const PlaneF truth = toFloats(studio.truth()) / 255.0F;
        const PlaneF alpha = toFloats(studio.matte().alpha) / 255.0F;
        const PlaneF soft = greater(truth, 0.1F) * greater(0.9F, truth);
        EXPECT_LT(weightedMean(absDifference(alpha, truth), soft), 0.2F) << size.height;
        EXPECT_LT(sum(absDifference(alpha, truth)) / sum(truth), 0.01F) << size.height;
    }
}

} // namespace
} // namespace mrf::test
