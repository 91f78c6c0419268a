// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr Yuv kGreen{140, 90, 80};

Ellipse subjectAt(float frame)
{
    return {{100 + 12 * std::sin(frame / 9), 68}};
}

/// Comes from the right, overlaps the subject and moves with it from frame 30 to 70, and leaves.
Ellipse visitorAt(float frame, const Yuv &colour)
{
    const float away = 3 * std::max({30 - frame, frame - 70, 0.0F});
    return {subjectAt(frame).centre + Point{38 + away, 6}, {20, 34}, colour, false};
}

TEST(AdaptiveDistractors, OneThatTouchesTheSubjectAndMovesWithItStaysOut)
{
    for (const Yuv &colour : {kBlue, kGreen}) {
        for (const bool inFront : {false, true}) {
            const auto script = [&](float frame) {
                FrameSpec spec{{visitorAt(frame, colour), subjectAt(frame)}};
                if (inFront)
                    std::ranges::reverse(spec.blobs);
                return spec;
            };
            SyntheticScene scene;
            scene.seed(script(0));
            EXPECT_GT(scene.run(95, script), 0.88F) << colour[0] << ", in front: " << inFront;
        }
    }
}

TEST(AdaptiveDistractors, APostThatStopsInFrontLeavesBothSidesOfTheSubject)
{
    const auto script = [](float frame) {
        const Ellipse post{{std::max(230 - 4 * frame, 110.0F), 68}, {7, 400}, kGreen, false};
        return FrameSpec{{{{110 + 4 * std::sin(frame / 9), 68}, {50, 35}}, post}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    EXPECT_GT(scene.run(70, script), 0.88F);
}

TEST(AdaptiveDistractors, TheSubjectComesOutOnTheOtherSideOfAWideOne)
{
    const auto script = [](float frame) {
        return FrameSpec{{{{50 + 3 * frame, 68}, {32, 24}}, {{120, 68}, {24, 400}, kGreen, false}},
                         {frame, 0}};
    };
    SyntheticScene scene;
    scene.seed(script(0));
    scene.run(29, script);
    EXPECT_GT(scene.run(10, [&](float frame) { return script(29 + frame); }), 0.8F);
}

} // namespace
} // namespace mrf::test
