// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "synthetic_scene.h"
#include "timeline/late_mask_propagator.h"

namespace mrf::test {
namespace {

TEST(LateMask, IsCarriedByTheMethodInUse)
{
    using namespace std::chrono_literals;
    std::vector<PlaneU8> results;
    for (const MethodKind method : {MethodKind::Adaptive, MethodKind::Classic}) {
        const Settings settings{.method = method, .classic = {}};
        SyntheticScene scene;
        Tracker tracker;
        tracker.configure(settings);
        LateMaskPropagator lateMasks;
        PlaneU8 first, expected;
        for (int frame = 0; frame < 4; ++frame) {
            scene.render({{{Point{100 + 10 * std::sin(static_cast<float>(frame) / 8), 68}}}});
            if (frame == 0)
                first = scene.truth();
            expected = tracker
                           .process(frameOf(scene.frame()), frame == 0 ? 0 : 0.04F,
                                    {.mask = frame == 0 ? first : PlaneU8()})
                           .alpha;
            lateMasks.remember(frameOf(scene.frame()), frame * 40ms);
        }
        results.push_back(lateMasks.carry({first}, 0ms, settings).alpha);
        EXPECT_TRUE(results.back() == expected);
    }
    EXPECT_FALSE(results[0] == results[1]);
}

} // namespace
} // namespace mrf::test
