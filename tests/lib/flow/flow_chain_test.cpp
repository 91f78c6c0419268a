// SPDX-License-Identifier: MIT

#include "flow/flow_chain.h"

#include "synthetic_scene.h"

#include <gtest/gtest.h>

namespace mrf::test {
namespace {

TEST(FlowChain, BringsAMaskAlongAMoveThatIsLongerThanTheSubject)
{
    SyntheticScene scene;
    const auto maskAt = [&](float frame) {
        scene.render({{{{70 + 6 * frame, 60 + frame}}}});
        return greater(toFloats(scene.truth()), 127.0F);
    };
    const PlaneF first = maskAt(0);
    FlowChain chain(scene.frame(), {20, 4, 200, 130});
    PlaneF last;
    for (int frame = 1; frame <= 12; ++frame) {
        last = maskAt(static_cast<float>(frame));
        chain.advance(scene.frame());
    }
    const PlaneF carried = chain.carry(first, -1);
    EXPECT_GT(weightedMean(carried, last), 0.9F);
    EXPECT_EQ(carried.at(10, 60), -1);
}

} // namespace
} // namespace mrf::test
