// SPDX-License-Identifier: MIT

#include "support/scores.h"

#include <numbers>

#include <gtest/gtest.h>

namespace mrf::bench {
namespace {

// The diagonal is 500, so boundaries match within 4 pixels.
constexpr Size kSize{400, 300};
constexpr Box kSquare{100, 100, 200, 200};

PlaneU8 maskOf(const Box &box, uint8_t alpha = 255)
{
    PlaneU8 mask(kSize, 0);
    paste(PlaneU8(box.size(), alpha), box.left, box.top, mask);
    return mask;
}

FrameScore scoreOf(const PlaneU8 &matte, const PlaneU8 &truth)
{
    return ClipScorer().add(matte, truth);
}

TEST(Scores, JIsIntersectionOverUnionAboveTheThreshold)
{
    EXPECT_DOUBLE_EQ(scoreOf(maskOf(kSquare.moved(50, 0)), maskOf(kSquare)).j(), 1.0 / 3);
    EXPECT_EQ(scoreOf(maskOf(kSquare, 128), maskOf(kSquare)).j(), 1);
    EXPECT_EQ(scoreOf(maskOf(kSquare, 127), maskOf(kSquare)).j(), 0);
}

TEST(Scores, AnEmptyMatteIsRightOnlyWhereThereIsNoSubject)
{
    const FrameScore absent = scoreOf({}, maskOf({}));
    EXPECT_EQ(absent.j(), 1);
    EXPECT_EQ(absent.f, 1);
    EXPECT_EQ(scoreOf({}, maskOf(kSquare)).f, 0);
    EXPECT_EQ(scoreOf(maskOf(kSquare), maskOf({})).f, 0);
}

TEST(Scores, FMatchesBoundariesWithinTheTolerance)
{
    // The frame's border is not a boundary, so each of these has a single straight one.
    const auto leftOf = [](int x) { return maskOf({0, 0, x, kSize.height}); };
    EXPECT_EQ(scoreOf(leftOf(104), leftOf(100)).f, 1);
    EXPECT_EQ(scoreOf(leftOf(105), leftOf(100)).f, 0);
    // One of this stripe's two sides is right: precision 1/2, recall 1.
    EXPECT_DOUBLE_EQ(scoreOf(maskOf({50, 0, 100, kSize.height}), leftOf(100)).f, 2.0 / 3);
}

TEST(Scores, AClipLeavesOutItsEndsAndPoolsPrecisionAndRecall)
{
    ClipScorer scorer;
    for (const Box &found : {kSquare, Box{100, 100, 150, 200}, Box{100, 100, 300, 200}, Box{}})
        scorer.add(maskOf(found), maskOf(kSquare));
    const Scores scores = scorer.scores();
    EXPECT_DOUBLE_EQ(scores.j, 0.5);
    EXPECT_DOUBLE_EQ(scores.precision, 0.6);
    EXPECT_DOUBLE_EQ(scores.recall, 0.75);
    EXPECT_DOUBLE_EQ(scores.wrong, 7500);
    EXPECT_DOUBLE_EQ(scores.flicker, 100);
    EXPECT_DOUBLE_EQ(scores.alphaError, 75);
}

TEST(Scores, MotionOfTheGroundTruthIsNotFlickerAndAlphaErrorIsSoft)
{
    ClipScorer scorer;
    for (const int x : {0, 30, 60})
        scorer.add(maskOf(kSquare.moved(x, 0), 204), maskOf(kSquare.moved(x, 0)));
    EXPECT_EQ(scorer.scores().flicker, 0);
    EXPECT_DOUBLE_EQ(scorer.scores().alphaError, 20);
}

TEST(Scores, DtSsdIsTheRootMeanSquareOfTheErrorsChange)
{
    ClipScorer scorer;
    scorer.add(maskOf(kSquare, 204), maskOf(kSquare));
    EXPECT_EQ(scorer.add(maskOf(kSquare, 204), maskOf(kSquare)).dtSsd, 0);
    // A twelfth of the frame changes by 20%.
    EXPECT_NEAR(scorer.add(maskOf(kSquare), maskOf(kSquare)).dtSsd, 20 / std::sqrt(12), 1e-9);
}

TEST(Scores, GradientErrorComparesEdgesAndNotLevels)
{
    const PlaneU8 left = maskOf({0, 0, 200, kSize.height});
    EXPECT_NEAR(scoreOf(maskOf({200, 0, kSize.width, kSize.height}), left).gradientError, 0, 1e-6);
    // For continuous kernels, a missed step costs 4 sqrt(pi) sigma^3 for each pixel of its length.
    const double perRow = 4 * std::sqrt(std::numbers::pi) * std::pow(1.4, 3);
    EXPECT_NEAR(scoreOf({}, left).gradientError / kSize.height, perRow, 0.02 * perRow);
}

TEST(Scores, LabelsAreMatchedByOverlap)
{
    PlaneU8 truth = maskOf(kSquare, 5);
    PlaneU8 found = maskOf(kSquare.moved(10, 0), 2);
    paste(PlaneU8({50, 50}, 9), 0, 0, truth);
    paste(PlaneU8({40, 40}, 1), 0, 0, found);
    EXPECT_EQ(matchLabels(truth, labelsIn(truth), found), (std::vector<uint8_t>{2, 1}));
}

TEST(Scores, ClipsCountEqually)
{
    const std::array<Scores, 2> clips{{{.j = 1, .wrong = 10}, {.j = 0.5, .wrong = 30}}};
    EXPECT_DOUBLE_EQ(meanOf(clips).j, 0.75);
    EXPECT_DOUBLE_EQ(meanOf(clips).wrong, 20);
}

TEST(Scores, RefusesWhatCannotBeScored)
{
    EXPECT_THROW(scoreOf(PlaneU8({3, 3}, 0), maskOf(kSquare)), std::runtime_error);
    EXPECT_THROW(ClipScorer().scores(), std::runtime_error);
}

} // namespace
} // namespace mrf::bench
