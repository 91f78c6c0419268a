// SPDX-License-Identifier: MIT

#include "vigil.h"

#include "support.h"

namespace mrf::test {
namespace {

constexpr float kPeriod = 1.0F / 30;

FrameView greyFrame(const BytePlane &plane)
{
    const Component grey{plane.data(), plane.stride()};
    return {plane.size(), {grey, grey, grey}, {Colourimetry::Model::Grey}};
}

TEST(Vigil, PassesOverEveryOtherStillFrameAndLosesNoTime)
{
    const BytePlane room = Random().bytes({97, 55});
    Vigil vigil;
    EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, true), kPeriod);
    for (int pair = 0; pair < 3; ++pair) {
        EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, true), std::nullopt);
        EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, true), 2 * kPeriod);
    }
}

TEST(Vigil, AdmitsAFrameInWhichSomethingAppears)
{
    Random random;
    for (int trial = 0; trial < 50; ++trial) {
        BytePlane room({random.integer(100, 400), random.integer(100, 400)}, 100);
        Vigil vigil;
        vigil.admit(greyFrame(room), kPeriod, true);
        const Size figure{room.width() / 8, room.height() / 8};
        paste(BytePlane(figure, 140), random.integer(0, room.width() - figure.width),
              random.integer(0, room.height() - figure.height), room);
        EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, true), kPeriod) << trial;
    }
}

TEST(Vigil, AdmitsEveryFrameThatThereIsWorkFor)
{
    const BytePlane room({1, 1}, 100);
    Vigil vigil;
    vigil.admit(greyFrame(room), kPeriod, true);
    EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, true), std::nullopt);
    EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, false), 2 * kPeriod);
    EXPECT_EQ(vigil.admit(greyFrame(room), kPeriod, false), kPeriod);
}

} // namespace
} // namespace mrf::test
