// SPDX-License-Identifier: MIT

// What the element does with OpenCV, and what it says in a build without.

#include "rig.h"

namespace mrf::test {
namespace {

TEST(WithOpenCv, TheFaceCascadesAreFound)
{
    if (!kHaveOpenCv)
        GTEST_SKIP() << "needs OpenCV";
    Rig rig("mrfpropagate auto-seed=face");
    EXPECT_TRUE(rig.play(0).keyIs(0));
    EXPECT_EQ(rig.warnings(), std::vector<std::string>{});
}

TEST(WithoutOpenCv, FeaturesThatNeedItReportAnError)
{
    if (kHaveOpenCv)
        GTEST_SKIP() << "needs -Dopencv=disabled";
    EXPECT_TRUE(contains(startError("mrfpropagate auto-seed=face"), "auto-seed=face needs OpenCV"));
    EXPECT_TRUE(
        contains(startError("mrfpropagate model-location=a.onnx"), "model-location needs OpenCV"));

    Rig rig(seeded());
    rig.play(0);
    rig.set("auto-seed", "face");
    EXPECT_GT(rig.play(1).iou(Disc::at(1)), kMinIou);
    EXPECT_TRUE(onlyOneContains(rig.warnings(), "needs OpenCV"));
}

} // namespace
} // namespace mrf::test
