// SPDX-License-Identifier: MIT

#include "image/exposure_normaliser.h"

#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{160, 90};
constexpr float kPeriod = 1.0F / 30;

/// Blocks of 40 to 200 levels above black, in a pattern that depends on `view`.
Image3U8 lit(float light, int view = 0)
{
    const PlaneF luma = floatsOf(kSize, [&](int x, int y) {
        return kBlack + light * (40 + (x / 10 * (37 + view) + y / 10 * 53 + 71 * view) % 160);
    });
    return {toBytes(luma), toBytes(PlaneF(kSize, kGrey + 30 * light)), PlaneU8(kSize, 128)};
}

float meanOf(const PlaneU8 &plane)
{
    return sum(toFloats(plane)) / static_cast<float>(kSize.area());
}

TEST(ExposureNormaliser, LeavesOrdinaryVideoAndShotChangesAlone)
{
    ExposureNormaliser normalise;
    EXPECT_TRUE(normalise(lit(1), kPeriod) == lit(1));
    EXPECT_TRUE(normalise(lit(0.99F), kPeriod) == lit(0.99F));
    EXPECT_TRUE(normalise(lit(0.6F, 5), kPeriod) == lit(0.6F, 5));
}

TEST(ExposureNormaliser, CancelsALightSwitch)
{
    ExposureNormaliser normalise;
    for (const float light : {1.0F, 0.3F, 0.3F, 0.5F, 1.0F}) {
        const Image3U8 result = normalise(lit(light), kPeriod);
        EXPECT_NEAR(meanOf(result[0]), meanOf(lit(1)[0]), 3) << light;
        EXPECT_NEAR(meanOf(result[1]), meanOf(lit(1)[1]), 2) << light;
    }
}

TEST(ExposureNormaliser, CancelsAChangeOfTheLightsColour)
{
    const ColourMatrix fromRgb = Colourimetry{Colourimetry::Model::Rgb, true}.toWorking();
    const PlaneF grey = toFloats(lit(1)[0]) - kBlack;
    const auto tinted = [&](const Colour &gains) {
        const Image3F rgb{grey * gains[0], grey * gains[1], grey * gains[2]};
        return eachChannel(applyColourMatrix(rgb, fromRgb), toBytes);
    };
    ExposureNormaliser normalise;
    const Image3U8 first = normalise(tinted({1, 1, 1}), kPeriod);
    for (const Colour &gains : {Colour{1.1F, 0.8F, 0.4F}, Colour{0.3F, 0.5F, 1}, Colour{1, 1, 1}}) {
        const Image3U8 result = normalise(tinted(gains), kPeriod);
        for (size_t c = 0; c < 3; ++c)
            EXPECT_NEAR(meanOf(result[c]), meanOf(first[c]), 3) << gains[0] << ", channel " << c;
    }
}

TEST(ExposureNormaliser, ComparesTheLightAcrossBlackFrames)
{
    ExposureNormaliser normalise;
    for (const float light : {1.0F, 0.0F, 0.0F})
        normalise(lit(light), kPeriod);
    EXPECT_NEAR(meanOf(normalise(lit(0.5F), kPeriod)[0]), meanOf(lit(1)[0]), 3);
}

TEST(ExposureNormaliser, BrightensDimVideoAndRecoversFromACoveredLens)
{
    ExposureNormaliser normalise;
    const float brightened = meanOf(normalise(lit(0.25F), kPeriod)[0]);
    EXPECT_GT(brightened, 90);
    for (int frame = 0; frame < 200; ++frame)
        normalise(lit(0), kPeriod);
    EXPECT_NEAR(meanOf(normalise(lit(1), kPeriod)[0]), brightened, 3);
}

} // namespace
} // namespace mrf::test
