// SPDX-License-Identifier: MIT

#include "seed/guide_schedule.h"

#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(GuideSchedule, RunsOftenForANewOrFastSubjectAndRarelyForAStillOne)
{
    GuideSchedule schedule;
    const auto scaleAt = [&](int left) {
        Segmentation result;
        result.view = Roi::covering({320, 160}, 1);
        result.labels = PlaneF(result.view.size, 0);
        paste(PlaneF({160, 160}, 1), left, 0, result.labels);
        schedule.observe(result, result.view.size, 0.4F);
        const float scale = schedule.intervalScale();
        schedule.started();
        return scale;
    };
    EXPECT_EQ(scaleAt(16), 0.5F);
    EXPECT_EQ(scaleAt(16), 0.5F);
    EXPECT_EQ(scaleAt(16), 3);
    EXPECT_EQ(scaleAt(24), 1);
    EXPECT_EQ(scaleAt(64), 0.5F);
}

} // namespace
} // namespace mrf::test
