// SPDX-License-Identifier: MIT

#include "support.h"
#include "tracker.h"

namespace mrf::test {
namespace {

void followNoise(Random &random, MethodKind method, Size size)
{
    Settings settings;
    settings.method = method;
    Tracker tracker;
    tracker.configure(settings);
    PlaneU8 seed(size, 0);
    paste(PlaneU8({(size.width + 1) / 2, size.height}, 255), 0, 0, seed);

    for (int frame = 0; frame < 4; ++frame) {
        const PlaneU8 grey = random.bytes(size);
        const Component component{grey.data(), grey.stride()};
        const Matte &matte =
            tracker.process({size, {component, component, component}, {Colourimetry::Model::Grey}},
                            0.04F, {.mask = frame == 0 ? seed : PlaneU8()});
        ASSERT_NE(matte.state, TrackingState::Unseeded);
        EXPECT_EQ(matte.alpha.size(), matte.state == TrackingState::Tracking ? size : Size());
        EXPECT_TRUE(matte.confidence >= 0 && matte.confidence <= 1) << matte.confidence;
        EXPECT_TRUE(frame > 0 || matte.alpha == seed);
    }
}

MRF_PER_TARGET_SUITE(TinyFrames);

TEST_P(TinyFrames, GetAMatteOfTheirOwnSize)
{
    Random random;
    forEachSize([&](Size size) {
        followNoise(random, MethodKind::Adaptive, size);
        followNoise(random, MethodKind::Classic, size);
    });
}

} // namespace
} // namespace mrf::test
