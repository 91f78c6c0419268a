// SPDX-License-Identifier: MIT

#include "flow/dissolve_detector.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr Size kSize{192, 108};

/// Random tiles, as a view of a wider scene that starts `shift` pixels in.
PlaneF shot(unsigned seed, int shift = 0)
{
    const PlaneU8 scene = resize(Random(seed).bytes({48, 12}), {4 * kSize.width, kSize.height});
    return toFloats(crop(scene, Box::of(kSize).moved(shift, 0))) * 0.7F + 30.0F;
}

/// The frames, of 120, that count as part of a dissolve.
std::vector<int> flagged(const std::function<PlaneF(int frame)> &script)
{
    DissolveDetector detector;
    Random noise;
    std::vector<int> frames;
    for (int frame = 0; frame < 120; ++frame)
        if (detector.update(toBytes(script(frame) + noise.floats(kSize, -3, 3)),
                            SyntheticScene::kPeriod))
            frames.push_back(frame);
    return frames;
}

float progress(int frame, int length)
{
    return std::clamp(static_cast<float>(frame - 10) / static_cast<float>(length), 0.0F, 1.0F);
}

TEST(DissolveDetector, HoldsFromWithinADissolveToItsEnd)
{
    for (const int length : {8, 30, 90}) {
        const std::vector<int> frames = flagged([&](int frame) {
            const float mix = progress(frame, length);
            return shot(1) * (1 - mix) + shot(2) * mix;
        });
        ASSERT_FALSE(frames.empty()) << length;
        EXPECT_LE(frames.front(), 10 + length * 4 / 5) << length;
        EXPECT_NEAR(frames.back(), 10 + length + 2, 2) << length;
        EXPECT_EQ(std::ssize(frames), frames.back() - frames.front() + 1) << length;
    }
}

TEST(DissolveDetector, IgnoresCutsPansAndChangesOfLight)
{
    EXPECT_TRUE(flagged([](int frame) { return shot(frame < 40 ? 1 : 2); }).empty());
    for (const int speed : {1, 3, 12})
        EXPECT_TRUE(flagged([&](int frame) { return shot(1, frame * speed / 3); }).empty())
            << speed;
    EXPECT_TRUE(flagged([](int frame) { return shot(1) * (1 - progress(frame, 30)); }).empty());
    EXPECT_TRUE(flagged([](int frame) {
                    return shot(1) * (1.0F - columnIndices(kSize) * (progress(frame, 30) / 250));
                }).empty());
}

} // namespace
} // namespace mrf::test
