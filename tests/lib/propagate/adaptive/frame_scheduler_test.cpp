// SPDX-License-Identifier: MIT

#include "propagate/adaptive/frame_scheduler.h"

#include "support.h"

namespace mrf::test {
namespace {

constexpr float kFrame = 1.0F / 30;

TEST(FrameScheduler, PredictsOnlySoManyFramesAndCountsTheirTime)
{
    FrameScheduler scheduler;
    EXPECT_FALSE(scheduler.mayPredict(kFrame));
    scheduler.startPredicting(2);
    for (int frame = 0; frame < 2; ++frame) {
        EXPECT_TRUE(scheduler.mayPredict(kFrame));
        scheduler.notePredicted(kFrame, true);
    }
    EXPECT_FALSE(scheduler.mayPredict(kFrame));
    EXPECT_FLOAT_EQ(scheduler.noteSolved(kFrame), 3 * kFrame);
    EXPECT_FLOAT_EQ(scheduler.noteSolved(kFrame), kFrame);
}

TEST(FrameScheduler, PredictsTwoFramesMoreIfTheyAreUnchanged)
{
    for (const bool warpsFirst : {false, true}) {
        FrameScheduler scheduler;
        scheduler.startPredicting(2);
        for (const bool isWarped : {warpsFirst, false, false, false}) {
            EXPECT_TRUE(scheduler.mayPredict(kFrame));
            scheduler.notePredicted(kFrame, isWarped);
        }
        EXPECT_FALSE(scheduler.mayPredict(kFrame));
    }
}

TEST(FrameScheduler, SolvesALateFrameAndOneAfterAChange)
{
    FrameScheduler scheduler;
    scheduler.startPredicting(2);
    EXPECT_FALSE(scheduler.mayPredict(2 * kFrame));
    scheduler.stopPredicting();
    EXPECT_FALSE(scheduler.mayPredict(kFrame));
}

TEST(FrameScheduler, GivesEachUpdateOnceAndTheKindsInTurn)
{
    using Update = FrameScheduler::Update;
    FrameScheduler scheduler;
    for (const Update expected : {Update::Background, Update::Subjects, Update::Background}) {
        EXPECT_EQ(scheduler.takePendingUpdate(), Update::None);
        scheduler.startPredicting(1);
        EXPECT_EQ(scheduler.takePendingUpdate(), expected);
    }
}

} // namespace
} // namespace mrf::test
