// SPDX-License-Identifier: MIT

#include "propagate/adaptive/adaptive_propagator.h"
#include "synthetic_scene.h"

#include <gtest/gtest.h>

namespace mrf::test {
namespace {

constexpr Size kSize{400, 300};

/// A subject that is too large for the search region's full resolution.
FrameSpec largeAt(float x)
{
    return {{{{x, 160}, {90, 120}}}};
}

/// Takes the propagator through frames by itself, to see where their labels come from.
class AdaptivePrediction : public testing::Test {
protected:
    void start(const FrameSpec &spec, Speed speed = Speed::Balanced)
    {
        propagator_.configure(presetOf({.speed = speed, .classic = {}}));
        scene_.render(spec);
        propagator_.init(0, scene_.frame(), truth());
    }

    LabelSource step(const FrameSpec &spec, float seconds = SyntheticScene::kPeriod)
    {
        scene_.render(spec);
        propagator_.propagate(1, scene_.frame(), seconds);
        propagator_.addUnaries();
        propagator_.solve();
        propagator_.update();
        return propagator_.segmentation(0).source;
    }

    PlaneF truth() const { return greater(toFloats(scene_.truth()), 127.0F); }

    /// As a fraction of the subject's area.
    float error() const
    {
        return changeBetween(truth(), maskOf(propagator_.segmentation(0), kSize));
    }

    AdaptivePropagator propagator_;
    SyntheticScene scene_{kSize};
};

TEST_F(AdaptivePrediction, TwoFramesOfASlowSubjectOrFourOfAStillOneArePredictedAndKeepUp)
{
    for (const auto &[speed, predicted] :
         {std::pair{0.0F, LabelSource::Unchanged}, {1.8F, LabelSource::Warped}}) {
        start(largeAt(170));
        std::string sources;
        for (int frame = 1; frame <= 20; ++frame) {
            const LabelSource source = step(largeAt(170 + speed * static_cast<float>(frame)));
            sources += source == LabelSource::Solved ? 'S' : source == predicted ? 'p' : '?';
            EXPECT_LT(error(), 0.025F) << speed << ", frame " << frame;
        }
        EXPECT_EQ(sources, speed > 0 ? "SppSppSppSppSppSppSp" : "SppppSppppSppppSpppp");
    }
}

TEST_F(AdaptivePrediction, APartThatMovesFastWithinTheOutlineIsSolved)
{
    for (const auto &[shift, isPredicted] : {std::pair{2.0F, true}, {9.0F, false}}) {
        const auto withPartAt = [](float y) {
            FrameSpec spec = largeAt(170);
            spec.blobs.push_back({{170, y}, {35, 35}});
            return spec;
        };
        start(withPartAt(190));
        ASSERT_EQ(step(withPartAt(190)), LabelSource::Solved);
        EXPECT_EQ(step(withPartAt(190 - shift)) != LabelSource::Solved, isPredicted) << shift;
    }
}

TEST_F(AdaptivePrediction, ASuddenChangeIsSolvedInItsOwnFrame)
{
    start(largeAt(170));
    step(largeAt(170));
    EXPECT_EQ(step(largeAt(185)), LabelSource::Solved);
    EXPECT_LT(error(), 0.04F);

    start(largeAt(170));
    step(largeAt(170));
    step({.blobs = {}, .background = 1});
    EXPECT_TRUE(propagator_.segmentation(0).labels.empty());
}

TEST_F(AdaptivePrediction, NoFrameIsPredictedAtALowRateOrAtTheBestPreset)
{
    for (const auto &[speed, seconds] : {std::pair{Speed::Balanced, 0.1F}, {Speed::Best, 0.03F}}) {
        start(largeAt(170), speed);
        for (int frame = 0; frame < 4; ++frame)
            EXPECT_EQ(step(largeAt(170), seconds), LabelSource::Solved);
    }
}

TEST_F(AdaptivePrediction, ASeedHasNoEnergyToPredictFrom)
{
    start(largeAt(170));
    EXPECT_FALSE(predict(propagator_.segmentation(0), scene_.frame()));
}

TEST_F(AdaptivePrediction, ACorrectionOfAPredictedFrameHolds)
{
    start(largeAt(170));
    step(largeAt(170));
    ASSERT_NE(step(largeAt(170)), LabelSource::Solved);
    const PlaneF removed = truth() * greater(rowIndices(kSize), 220.0F);
    propagator_.correct(0, scene_.frame(), truth() - removed, removed * -1.0F);
    for (int frame = 0; frame < 4; ++frame) {
        step(largeAt(170));
        EXPECT_LT(weightedMean(maskOf(propagator_.segmentation(0), kSize), removed), 0.1F);
    }
}

} // namespace
} // namespace mrf::test
