// SPDX-License-Identifier: MIT

#include "plate/given_plate.h"

#include "plate/plate_capture.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr float kPeriod = SyntheticScene::kPeriod;

bool nobody(Point /*point*/)
{
    return false;
}

std::shared_ptr<const Image3U8> captured(SyntheticScene &scene, const FrameSpec &spec)
{
    PlateCapture capture;
    int frames = 0;
    for (; !capture.isComplete(); ++frames) {
        scene.render(spec);
        capture.add(frameOf(scene.frame()), kPeriod);
    }
    EXPECT_EQ(frames, 15);
    return std::make_shared<Image3U8>(capture.mean());
}

TEST(PlateCapture, TakesTheNoiseOut)
{
    SyntheticScene clean({240, 136}, 0);
    clean.render({});
    SyntheticScene noisy({240, 136}, 4);
    const auto error = [&](const Image3U8 &image) {
        return sum(absDifference(toFloats(image[0]), toFloats(clean.frame()[0])));
    };
    const float ofPlate = error(*captured(noisy, {}));
    EXPECT_LT(ofPlate, error(noisy.frame()) / 3);
}

TEST(GivenPlate, MarksWhatHasComeInUnderAnotherLightAndAfterABump)
{
    SyntheticScene scene;
    GivenPlate plate(captured(scene, {}));
    scene.render({.blobs = {{{120, 68}}}, .camera = {3, -2}, .gain = 1.15F});
    const AlignedPlate aligned = plate.alignedTo(scene.frame(), nobody).value_or(AlignedPlate());
    ASSERT_FALSE(aligned.logits.empty());
    const PlaneF truth = greater(toFloats(scene.truth()), 127.0F);
    const PlaneF found = greater(aligned.logits, 0.0F);
    EXPECT_GT(dot(found, truth) / sum(truth), 0.98F);
    const Box inner = Box::of(truth.size()).grown(-5);
    EXPECT_LT(sum(crop(found, inner)) / sum(truth), 1.15F);
    EXPECT_FALSE(aligned.holds(truth));
    EXPECT_TRUE(aligned.holds(shifted(truth, 70, 0)));
}

TEST(GivenPlate, StopsFittingSoonerIfItNeverHasAndNotWhileTheLensIsCovered)
{
    SyntheticScene scene;
    const auto picture = captured(scene, {});
    const auto secondsKept = [](GivenPlate &plate, const Image3U8 &frame) {
        int frames = 0;
        while (frames < 150 && plate.check(frame, nobody, kPeriod))
            ++frames;
        return static_cast<float>(frames) * kPeriod;
    };
    GivenPlate fitted(picture);
    EXPECT_GT(secondsKept(fitted, scene.frame()), 4.9F);
    const PlaneU8 dark(scene.frame()[0].size(), 20);
    EXPECT_GT(secondsKept(fitted, {dark, dark, dark}), 4.9F);
    scene.render({.blobs = {}, .background = 1});
    EXPECT_NEAR(secondsKept(fitted, scene.frame()), 1.7F, 0.3F);
    GivenPlate wrong(picture);
    EXPECT_LT(secondsKept(wrong, scene.frame()), 0.3F);
}

} // namespace
} // namespace mrf::test
