// SPDX-License-Identifier: MIT

#include "image/static_frame_skipper.h"

#include "support.h"

namespace mrf::test {
namespace {

constexpr float kPeriod = 1.0F / 30;

FrameView greyFrame(const PlaneU8 &plane)
{
    const Component grey{plane.data(), plane.stride()};
    return {plane.size(), {grey, grey, grey}, {Colourimetry::Model::Grey}};
}

TEST(StaticFrameSkipper, SkipsEveryOtherStaticFrameAndLosesNoTime)
{
    const PlaneU8 background = Random().bytes({97, 55});
    StaticFrameSkipper skipper;
    EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, true), kPeriod);
    for (int pair = 0; pair < 3; ++pair) {
        EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, true), std::nullopt);
        EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, true), 2 * kPeriod);
    }
}

TEST(StaticFrameSkipper, ProcessesAFrameInWhichSomethingAppears)
{
    Random random;
    for (int trial = 0; trial < 50; ++trial) {
        PlaneU8 background({random.integer(100, 400), random.integer(100, 400)}, 100);
        StaticFrameSkipper skipper;
        skipper.shouldProcess(greyFrame(background), kPeriod, true);
        const Size blob{background.width() / 8, background.height() / 8};
        paste(PlaneU8(blob, 140), random.integer(0, background.width() - blob.width),
              random.integer(0, background.height() - blob.height), background);
        EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, true), kPeriod) << trial;
    }
}

TEST(StaticFrameSkipper, SkipsNothingUnlessIdle)
{
    const PlaneU8 background({1, 1}, 100);
    StaticFrameSkipper skipper;
    skipper.shouldProcess(greyFrame(background), kPeriod, true);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, true), std::nullopt);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, false), 2 * kPeriod);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(background), kPeriod, false), kPeriod);
}

} // namespace
} // namespace mrf::test
