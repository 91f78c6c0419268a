// SPDX-License-Identifier: MIT

#include "image/flash_detector.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr Size kSize{192, 108};

PlaneF shot(unsigned seed)
{
    return toFloats(resize(Random(seed).bytes({16, 9}), kSize)) * 0.4F + 40.0F;
}

/// A letter for each frame at 30 a second: `changed` is shown for `count`, between two of shot 1.
std::string lightsOf(const PlaneF &changed, int count)
{
    FlashDetector detector;
    std::string letters;
    for (int frame = 0; frame <= count + 1; ++frame) {
        const PlaneU8 luma = toBytes(frame == 0 || frame > count ? shot(1) : changed);
        letters += ".FG"[static_cast<size_t>(detector.update(luma, 1.0F / 30))];
    }
    return letters;
}

TEST(FlashDetector, AFlashMayLightAllRowsOrSome)
{
    EXPECT_EQ(lightsOf(shot(1) * 1.5F, 1), ".F.");
    PlaneF band = shot(1);
    paste(crop(band, {0, 30, kSize.width, 60}) * 1.5F, 0, 30, band);
    EXPECT_EQ(lightsOf(band, 1), ".F.");
}

TEST(FlashDetector, LightThatStaysIsSoonOrdinaryAndGlareLater)
{
    EXPECT_EQ(lightsOf(shot(1) * 1.5F, 4), ".FF...");
    const std::string glare = lightsOf(shot(1) * 3.0F, 60);
    EXPECT_EQ(glare.substr(0, 7), ".FFFFFF");
    EXPECT_EQ(glare.substr(8, 37), std::string(37, 'G'));
    EXPECT_EQ(glare.substr(47), std::string(15, '.'));
}

TEST(FlashDetector, ACutToABrighterShotIsNoFlash)
{
    EXPECT_EQ(lightsOf(shot(2) + 80.0F, 1), "...");
}

} // namespace
} // namespace mrf::test
