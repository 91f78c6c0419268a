// SPDX-License-Identifier: MIT

#include "flow/camera_motion.h"
#include "synthetic_flow.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(CameraMotion);

Point panAndTilt(int x, int y)
{
    const Point at{static_cast<float>(x - 70), static_cast<float>(y - 40)};
    return Point{4, -2} + at * (0.02F + 1e-4F * at.x - 2e-4F * at.y) + Point{-at.y, at.x} * 0.01F;
}

TEST_P(CameraMotion, IgnoresIndependentMotion)
{
    Random random;
    const Flow flow = flowOf(kFrameSize, [&](int x, int y) {
        const Point noise{random.real(-0.2F, 0.2F), random.real(-0.2F, 0.2F)};
        return x > 40 && x < 90 && y > 30 ? Point{-9, 6} : panAndTilt(x, y) + noise;
    });
    EXPECT_LT(
        meanError(fitCameraFlow(flow, PlaneF(kFrameSize, 1)), panAndTilt, Box::of(kFrameSize)),
        0.05);
}

TEST_P(CameraMotion, IgnoresAMajorityWithoutWeight)
{
    const PlaneF weights =
        floatsOf(kFrameSize, [](int x, int y) { return x < 15 || x > 115 || y < 10 || y > 85; });
    const Flow flow = flowOf(kFrameSize, [&](int x, int y) {
        return weights.at(x, y) > 0 ? panAndTilt(x, y) : Point{5, -1};
    });
    EXPECT_LT(meanError(fitCameraFlow(flow, weights), panAndTilt, Box::of(kFrameSize)), 0.02);
}

TEST_P(CameraMotion, FitsAShiftAtAnySizeAndIsStillWithoutSamples)
{
    const auto check = [](Size size) {
        const Motion shift = shiftBy({2, -3});
        const Flow flow = flowOf(size, shift);
        EXPECT_LT(meanError(fitCameraFlow(flow, PlaneF(size, 1)), shift, Box::of(size)), 1e-3);
        EXPECT_EQ(meanError(fitCameraFlow(flow, PlaneF(size, 0)), shiftBy({}), Box::of(size)), 0);
    };
    forEachSize(check);
    check({900, 1});
}

} // namespace
} // namespace mrf::test
