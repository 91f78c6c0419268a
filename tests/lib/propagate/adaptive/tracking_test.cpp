// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "image/arithmetic.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr Point kMiddle{120, 68};

FrameSpec standing(float /*frame*/ = 0)
{
    return {{{kMiddle}}};
}

FrameSpec swaying(float frame)
{
    return {{{kMiddle + Point{25 * std::sin(frame / 8), 0}}}};
}

/// Tracks the swaying subject for long enough to build the background model.
void warmUp(SyntheticScene &scene)
{
    scene.seed(swaying(0));
    ASSERT_GT(scene.run(50, swaying), 0.93F);
}

TEST(AdaptiveTracking, AStillSubjectDoesNotFlickerInNoise)
{
    for (const float noise : {3.0F, 8.0F}) {
        SyntheticScene scene({240, 136}, noise);
        scene.seed(standing());
        PlaneF last = greater(toFloats(scene.truth()), 127.0F);
        const float area = sum(last);
        float flips = 0;
        for (int frame = 0; frame < 300; ++frame) {
            ASSERT_GT(scene.run(standing()), 0.95F) << noise;
            const PlaneF alpha = toFloats(scene.matte().alpha);
            ASSERT_EQ(dot(greater(toFloats(scene.truth()), 254.0F), greater(128.0F, alpha)), 0);
            flips += sum(absDifference(greater(alpha, 127.0F), last));
            last = greater(alpha, 127.0F);
        }
        EXPECT_LT(flips / 300 / area, 0.005F) << noise;
    }
}

TEST(AdaptiveTracking, NoiseIsNotTakenForAnIlluminationChange)
{
    for (const float place : {120.0F, 127.0F, 133.0F}) {
        const FrameSpec spec{{{{place, 68}}}};
        SyntheticScene scene({240, 136}, 3);
        scene.seed(spec);
        float highest = 0.9F;
        for (int frame = 0; frame < 70; ++frame) {
            scene.run(spec);
            highest = std::max(highest, scene.matte().confidence);
            ASSERT_GT(scene.matte().confidence, 0.97F * highest) << place << ", frame " << frame;
        }
    }
}

TEST(AdaptiveTracking, ConfidenceIsLowerForAMatteThatIsWrong)
{
    const auto confidenceAfter = [](Point error) {
        const FrameSpec spec{{{kMiddle}}};
        SyntheticScene scene;
        scene.seed(spec, error);
        scene.run(spec);
        const float iou = scene.run(spec);
        return std::pair(iou, scene.matte().confidence);
    };
    const auto [rightIou, right] = confidenceAfter({});
    const auto [wrongIou, wrong] = confidenceAfter({22, 18});
    ASSERT_LT(wrongIou, 0.7F);
    EXPECT_NEAR(right, rightIou, 0.08F);
    EXPECT_LT(wrong, right - 0.1F);
}

TEST(AdaptiveTracking, DoesNotLagASuddenStartOrStop)
{
    const auto script = [](float frame) {
        return FrameSpec{{{{40 + 20 * std::clamp(frame - 30, 0.0F, 8.0F), 68}}}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(50, script), 0.93F);
}

TEST(AdaptiveTracking, HoldsUnderAPanningCamera)
{
    const auto script = [](float frame) {
        return FrameSpec{{{kMiddle + Point{5 * frame, 10 * std::sin(frame / 5)}}},
                         {4.5F * frame, 0}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(60, script), 0.92F);
}

TEST(AdaptiveTracking, WorksAtAnyFrameRate)
{
    for (const float rate : {5.0F, 120.0F}) {
        SyntheticScene scene;
        scene.seed(swaying(0));
        const auto script = [rate](float frame) { return swaying(frame * 30 / rate); };
        EXPECT_GT(scene.run(60, script, 1 / rate), 0.92F) << rate;
    }
}

TEST(AdaptiveTracking, AMisalignedSeedConvergesToTheSubject)
{
    for (const auto script : {swaying, standing}) {
        SyntheticScene scene;
        scene.seed(script(0), {5, -4});
        scene.run(29, script);
        EXPECT_GT(scene.run(script(30)), 0.93F);
    }
}

TEST(AdaptiveTracking, TwoPartsBothStayAsTheirSizesSwap)
{
    const auto script = [](float frame) {
        const float change = frame / 3;
        return FrameSpec{{{{60, 68}, {34 - change, 34 - change}},
                          {{180, 68}, {14 + change, 14 + change}, kBlue}}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(60, script), 0.92F);
}

TEST(AdaptiveTracking, AnIdenticalDistractorStaysOut)
{
    const auto script = [](float frame) {
        const Point sway{8 * std::sin(frame / 6), 0};
        return FrameSpec{{{Point{70, 68} + sway}, {Point{165, 68} - sway, {26, 38}, kRed, false}}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(60, script), 0.92F);
}

TEST(AdaptiveTracking, ALimbThatComesIntoViewIsIncluded)
{
    const auto script = [](float frame) {
        const float reach = std::min(frame * 4, 60.0F) / 2;
        return FrameSpec{{{kMiddle}, {kMiddle + Point{reach, -10}, {reach + 4, 4}}}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    scene.run(17, script);
    EXPECT_GT(scene.matte().alpha.at(172, 58), 200);
}

TEST(AdaptiveTracking, RecoversFromAPartialOcclusion)
{
    const auto script = [](float frame) {
        return FrameSpec{{{{70 + 3 * frame, 68}}, {{130, 68}, {7, 400}, {200, 128, 128}, false}},
                         {1.5F * frame, 0}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    scene.run(39, script);
    EXPECT_GT(scene.run(script(40)), 0.9F);
}

TEST(AdaptiveTracking, APassingDistractorStaysOut)
{
    SyntheticScene scene;
    warmUp(scene);
    const auto script = [](float frame) {
        return FrameSpec{
            {{{-20 + 3 * frame, 60}, {16, 45}, kBlue, false}, swaying(50 + frame).blobs[0]}};
    };
    EXPECT_GT(scene.run(90, script), 0.88F);
}

TEST(AdaptiveBackground, ToleratesIlluminationChangesCameraBumpsAndShadows)
{
    const std::array<std::function<void(FrameSpec &, float)>, 4> disturbances{
        [](FrameSpec &spec, float) { spec.gain = 1.5F; },
        [](FrameSpec &spec, float frame) { spec.warmth = frame / 2; },
        [](FrameSpec &spec, float) {
            spec.camera = {5, -3};
        },
        [](FrameSpec &spec, float) {
            spec.shade = [centre = spec.blobs[0].centre + Point{25, 12}](Point at) {
                return std::clamp(0.4F + (at - centre).length() / 60, 0.7F, 1.0F);
            };
        }};
    for (size_t i = 0; i < disturbances.size(); ++i) {
        SyntheticScene scene;
        warmUp(scene);
        const auto script = [&](float frame) {
            FrameSpec spec = swaying(50 + frame);
            disturbances[i](spec, frame);
            return spec;
        };
        EXPECT_GT(scene.run(40, script), 0.9F) << "disturbance " << i;
    }
}

TEST(AdaptiveBackground, ToleratesALightSwitchedOff)
{
    SyntheticScene scene;
    warmUp(scene);
    const auto script = [](float frame) {
        FrameSpec spec = swaying(50 + frame);
        spec.gain = 0.3F;
        return spec;
    };
    EXPECT_GT(scene.run(30, script), 0.9F);
}

TEST(AdaptiveBackground, ToleratesAnExposureStepUnderAMovingCamera)
{
    const auto script = [](float frame) {
        return FrameSpec{
            {{kMiddle + Point{5 * frame, 0}}}, {4.5F * frame, 0}, 0, frame > 20 ? 1.5F : 1};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(40, script), 0.9F);
}

TEST(AdaptiveBackground, ToleratesAFadeToBlackAndBack)
{
    SyntheticScene scene;
    warmUp(scene);
    scene.run(60, [](float frame) {
        FrameSpec spec = swaying(50 + frame);
        spec.gain = std::max(std::abs(frame - 30) - 5, 0.0F) / 25;
        return spec;
    });
    EXPECT_GT(scene.run(20, [](float frame) { return swaying(110 + frame); }), 0.92F);
}

TEST(AdaptiveLoss, IsDetectedWithinThreeFramesAndEndsOnReturn)
{
    const Ellipse board{kMiddle, {70, 70}, kBlue, false};
    const std::array<FrameSpec, 4> absences{
        FrameSpec{},                                           // removed
        FrameSpec{{{kMiddle}, board}},                         // occluded
        FrameSpec{{{kMiddle, {26, 38}, kBlue, false}}, {}, 1}, // a shot change to a distractor
        FrameSpec{{}, {}, 0, 0}};                              // black
    for (size_t i = 0; i < absences.size(); ++i) {
        SyntheticScene scene;
        warmUp(scene);
        const auto absent = [&](float) { return absences[i]; };
        scene.run(2, absent);
        EXPECT_EQ(scene.run(60, absent), 1) << "absence " << i;
        EXPECT_TRUE(scene.lost());
        EXPECT_EQ(scene.matte().confidence, 0);

        scene.run(2, swaying);
        EXPECT_GT(scene.run(10, [](float frame) { return swaying(2 + frame); }), 0.92F) << i;
        EXPECT_GT(scene.matte().confidence, 0.8F);
    }
}

TEST(AdaptiveLoss, OnlyTheSubjectIsReacquiredHoweverLongItWasAway)
{
    for (const float away : {1.0F, 10.0F, 300.0F}) {
        SyntheticScene scene;
        warmUp(scene);
        scene.run(30, [](float frame) { return FrameSpec{{{{120 - 6 * frame, 68}}}}; });
        ASSERT_TRUE(scene.lost());
        const auto other = [](float frame) {
            return FrameSpec{{{{-30 + 10 * frame, 68}, {26, 38}, kBlue, false}}};
        };
        EXPECT_EQ(scene.run(30, other), 1);
        EXPECT_EQ(scene.run(
                      60, [](float) { return FrameSpec{}; }, away / 60),
                  1);

        const auto entering = [](float frame) { return FrameSpec{{{{268 - 2 * frame, 68}}}}; };
        scene.run(8, entering);
        EXPECT_GT(scene.run(30, [&](float frame) { return entering(8 + frame); }), 0.85F) << away;
    }
}

/// A lamp at the left, in place of the ceiling light. No single gain undoes it.
float sideLamp(Point at)
{
    return 1.5F * std::exp(-at.x / 130);
}

TEST(AdaptiveLoss, ALampFromOneSideIsNoShotChange)
{
    SyntheticScene scene;
    warmUp(scene);
    const auto script = [](float frame) {
        FrameSpec spec = swaying(50 + frame);
        spec.lamp = sideLamp;
        spec.warmth = 25;
        return spec;
    };
    EXPECT_GT(scene.run(40, script), 0.88F);
}

TEST(AdaptiveLoss, TheSubjectIsReacquiredInAnotherLight)
{
    SyntheticScene scene;
    warmUp(scene);
    scene.run(20, [](float) { return FrameSpec{{}, {}, 0, 0}; });
    ASSERT_TRUE(scene.lost());
    const auto script = [](float frame) {
        FrameSpec spec = swaying(50 + frame / 4);
        spec.lamp = sideLamp;
        spec.warmth = -30;
        return spec;
    };
    scene.run(5, script);
    EXPECT_GT(scene.run(20, [&](float frame) { return script(5 + frame); }), 0.88F);
}

TEST(AdaptiveLoss, TheFirstSeedIsFoundAfterAnotherLightHasReplacedIt)
{
    const FrameSpec first{{{{45, 68}}}};
    SyntheticScene scene;
    scene.seed(first);
    const auto crossing = [](float frame) {
        FrameSpec spec{{{{45 + 3 * std::min(frame, 50.0F), 68}}}};
        if (frame > 55) {
            spec.lamp = sideLamp;
            spec.warmth = -45;
        }
        return spec;
    };
    ASSERT_GT(scene.run(70, crossing), 0.8F);
    scene.run(20, [](float) { return FrameSpec{{}, {}, 0, 0}; });
    ASSERT_TRUE(scene.lost());
    scene.run(20, [&](float) { return FrameSpec(first); });
    EXPECT_GT(scene.run(first), 0.9F);
}

TEST(AdaptiveLoss, OneOfTwoPartsIsReacquiredAfterItsColoursAreForgotten)
{
    const auto script = [](float frame) {
        const float away = std::clamp(std::min(frame - 20, 260 - frame) * 5, 0.0F, 110.0F);
        return FrameSpec{
            {{{60 + 8 * std::sin(frame / 8), 68}, {40, 55}}, {{190 + away, 68}, {18, 30}, kBlue}}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    scene.run(265, script);
    EXPECT_GT(scene.matte().alpha.at(190, 68), 200);
}

TEST(AdaptiveLoss, AShotChangeBackIsReacquiredAtOnce)
{
    for (const int away : {10, 11}) {
        SyntheticScene scene;
        warmUp(scene);
        scene.run(away, [](float) { return FrameSpec{{}, {}, 1}; });
        ASSERT_TRUE(scene.lost());
        EXPECT_GT(scene.run(swaying(0)), 0.8F) << away;
    }
}

TEST(AdaptiveLoss, AJumpIsReacquiredAtOnce)
{
    SyntheticScene scene;
    warmUp(scene);
    EXPECT_GT(scene.run(5, [](float) { return FrameSpec{{{{200, 80}, {34, 50}}}}; }), 0.9F);
}

TEST(AdaptiveLoss, ASubjectThatShrinksByHalfAndChangesColourIsNotLost)
{
    SyntheticScene scene;
    warmUp(scene);
    const auto script = [](float frame) {
        FrameSpec spec = swaying(50 + frame);
        spec.blobs[0].radii.x -= std::min(frame, 12.0F);
        spec.blobs[0].colour[1] -= 4 * std::clamp(frame - 12, 0.0F, 12.0F);
        return spec;
    };
    EXPECT_GT(scene.run(30, script), 0.8F);
}

TEST(AdaptiveLoss, TheSubjectsColourEverywhereIsNoSubject)
{
    SyntheticScene scene;
    warmUp(scene);
    // A wall centred on the subject would have its texture too, and so would contain a copy of it.
    const auto wall = [](float) { return FrameSpec{{{{-300, 0}, {900, 900}, kRed, false}}}; };
    scene.run(2, wall);
    EXPECT_EQ(scene.run(30, wall), 1);
}

TEST(AdaptiveLoss, ReportsItsReason)
{
    SyntheticScene scene;
    scene.seed(FrameSpec{});
    EXPECT_EQ(scene.matte().lostReason, LostReason::EmptySeed);

    warmUp(scene);
    scene.run(5, [](float) { return FrameSpec{{}, {}, 1}; });
    ASSERT_TRUE(scene.lost());
    EXPECT_EQ(scene.matte().lostReason, LostReason::SceneChange);
}

TEST(AdaptivePresets, EachTracksAndAChangeKeepsTheSubject)
{
    // At 720p, `fast` has a lower working resolution than the others.
    for (const Size size : {Size{240, 136}, Size{1280, 720}}) {
        const float scale = static_cast<float>(size.width) / 240;
        SyntheticScene scene(size);
        float time = 0;
        const auto script = [&](float /*frame*/) {
            return FrameSpec{{{swaying(time++).blobs[0].centre * scale, Point{26, 38} * scale}}};
        };
        scene.seed(script(0));
        for (const Speed speed : {Speed::Best, Speed::Fast, Speed::Balanced, Speed::Best}) {
            scene.setSpeed(speed);
            EXPECT_GT(scene.run(3, script), 0.93F) << size.height << 'p' << " at " << time;
        }
    }
}

TEST(AdaptiveMatte, ResolvesStrandsAtFullResolution)
{
    for (const Size size : {Size{1280, 720}, Size{1920, 1080}}) {
        const auto script = [size](float frame) {
            const Point centre{size.width / 2.0F + 2 * frame, size.height / 2.0F};
            FrameSpec spec{{{centre, {150, 200}}}};
            for (int strand = -3; strand <= 3; ++strand)
                spec.blobs.push_back(
                    {centre + Point{12.0F * strand, -180}, {0.5F + (strand + 3) / 6.0F, 28}});
            return spec;
        };
        SyntheticScene scene(size);
        scene.seed(script(0));
        scene.run(3, script);
        const PlaneF truth = toFloats(scene.truth()) / 255.0F;
        const PlaneF alpha = toFloats(scene.matte().alpha) / 255.0F;
        const PlaneF soft = greater(truth, 0.1F) * greater(0.9F, truth);
        EXPECT_LT(weightedMean(absDifference(alpha, truth), soft), 0.2F) << size.height;
        EXPECT_LT(sum(absDifference(alpha, truth)) / sum(truth), 0.01F) << size.height;
    }
}

} // namespace
} // namespace mrf::test
