// SPDX-License-Identifier: MIT

#include "load_governor.h"

#include <gtest/gtest.h>

namespace mrf::tools::camera {
namespace {

TEST(LoadGovernor, ReturnsToTheWantedQualityAfterAnOverload)
{
    LoadGovernor governor;
    governor.update(0.5, 2);
    EXPECT_EQ(governor.quality(), Quality::Fast);
    governor.update(0, 0.2);
    EXPECT_EQ(governor.quality(), Quality::Fast);
    for (int interval = 0; interval < 100; ++interval)
        governor.update(0, 0.2);
    EXPECT_EQ(governor.quality(), Quality::Balanced);
}

TEST(LoadGovernor, SeldomTriesAgainOnAMachineThatIsTooSlow)
{
    LoadGovernor governor;
    int overloads = 0;
    for (double seconds = 0; seconds < 3600; seconds += LoadGovernor::kIntervalSeconds) {
        const bool overloaded = governor.quality() != Quality::Fast;
        overloads += overloaded;
        governor.update(overloaded ? 0.5 : 0, 0.5);
    }
    EXPECT_GT(overloads, 3);
    EXPECT_LT(overloads, 15);
}

} // namespace
} // namespace mrf::tools::camera
