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

TEST(StaticFrameSkipper, PassesOverEveryOtherStillFrameAndLosesNoTime)
{
    const PlaneU8 room = Random().bytes({97, 55});
    StaticFrameSkipper skipper;
    EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, true), kPeriod);
    for (int pair = 0; pair < 3; ++pair) {
        EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, true), std::nullopt);
        EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, true), 2 * kPeriod);
    }
}

TEST(StaticFrameSkipper, AdmitsAFrameInWhichSomethingAppears)
{
    Random random;
    for (int trial = 0; trial < 50; ++trial) {
        PlaneU8 room({random.integer(100, 400), random.integer(100, 400)}, 100);
        StaticFrameSkipper skipper;
        skipper.shouldProcess(greyFrame(room), kPeriod, true);
        const Size blob{room.width() / 8, room.height() / 8};
        paste(PlaneU8(blob, 140), random.integer(0, room.width() - blob.width),
              random.integer(0, room.height() - blob.height), room);
        EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, true), kPeriod) << trial;
    }
}

TEST(StaticFrameSkipper, AdmitsEveryFrameThatThereIsWorkFor)
{
    const PlaneU8 room({1, 1}, 100);
    StaticFrameSkipper skipper;
    skipper.shouldProcess(greyFrame(room), kPeriod, true);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, true), std::nullopt);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, false), 2 * kPeriod);
    EXPECT_EQ(skipper.shouldProcess(greyFrame(room), kPeriod, false), kPeriod);
}

} // namespace
} // namespace mrf::test
