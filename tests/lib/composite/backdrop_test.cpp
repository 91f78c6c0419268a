// SPDX-License-Identifier: MIT

#include "composite/backdrop.h"

#include "composite/fit_backdrop.h"
#include "composite/lens_blur.h"
#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Backdrops);

TEST_P(Backdrops, ALensSpreadsAnEdgeOverItsDiameterAndKeepsTheMean)
{
    const Size size{200, 60};
    const PlaneU8 edge =
        toBytes(floatsOf(size, [](int x, int /*y*/) { return x < 97 ? 30 : 230; }));
    EXPECT_TRUE(lensBlur(edge, 8, {1e-4F, 1e-4F}) == edge);
    for (const float radius : {1.0F, 2.9F, 3.1F, 7.0F, 25.0F}) {
        // What a disc covers of a half-plane.
        const auto expected = [&](int x, int /*y*/) {
            const double at = std::clamp((x - 96.5) / (radius + 0.5), -1.0, 1.0);
            return 130 + 200 * (at * std::sqrt(1 - at * at) + std::asin(at)) / M_PI;
        };
        const PlaneU8 soft = lensBlur(edge, 8, {radius, radius});
        EXPECT_TRUE(matches(soft, size, expected, 16)) << radius;
        EXPECT_NEAR(sum(toFloats(soft)) / sum(toFloats(edge)), 1, 0.005) << radius;
    }
}

TEST_P(Backdrops, ALensLeavesAFlatPictureOfAnySizeAndDepth)
{
    forEachSize([](Size size) {
        for (const int depth : {8, 10}) {
            const PlaneU8 flat = flatSamples(depth == 8 ? 77 : 777, depth, size);
            EXPECT_TRUE(lensBlur(flat, depth, {2, 40}) == flat) << size;
        }
    });
}

TEST_P(Backdrops, LightWrapOnlyAddsTheBackgroundsLightAndOnlyAtTheEdge)
{
    const Size size{200, 360};
    const PlaneU8 grey(size, 60);
    const PlaneU8 alpha =
        toBytes(floatsOf(size, [](int x, int /*y*/) { return x < 100 ? 0 : 255; }));
    const auto painted = [&](ByteColour behind, float wrap) {
        Image3U8 out{PlaneU8(size), PlaneU8(size), PlaneU8(size)};
        fillBackground({{size, {viewOf(grey), viewOf(grey), viewOf(grey)}, kSrgb}, viewOf(alpha)},
                       behind, {canvasOf(out, kSrgb)}, wrap);
        return out;
    };
    EXPECT_TRUE(painted({}, 1) == painted({}, 0));
    const Image3U8 lit = painted({0, 0, 255}, 1);
    EXPECT_TRUE(lit[0] == painted({0, 0, 255}, 0)[0]);
    const uint8_t *blue = lit[2].row(180);
    EXPECT_TRUE(std::is_sorted(blue, blue + size.width, std::greater<>()));
    EXPECT_GT(blue[101], 120);
    EXPECT_EQ(blue[120], 60);
    EXPECT_NEAR(painted({0, 0, 255}, 0.5F)[2].at(101, 180), (blue[101] + 60) / 2.0, 1);
}

TEST(BackdropPlacement, AnImageIsUprightAndUndistortedForEveryTurnOfBoth)
{
    Random random;
    const PlaneU8 upright = random.bytes({6, 4});
    for (int tags = 0; tags < 64; ++tags) {
        const Orientation own = Orientation::ofTag(tags / 8 + 1);
        const Orientation frames = Orientation::ofTag(tags % 8 + 1);
        const BackdropFormat format({frames.apply(Size{400, 400}), {}, {}}, 8, {1, frames});
        const Size image = own.apply(Size{600, 300});
        const Placement contained(image, {1, own}, format, Fit::Contain);
        EXPECT_TRUE(frames.apply(contained.turn.apply(own.inverse().apply(upright))) == upright);
        EXPECT_EQ(frames.apply(contained.box, format.size), (Box{0, 100, 400, 300}));
        EXPECT_EQ(own.apply(Placement(image, {1, own}, format, Fit::Cover).crop, image),
                  (Box{150, 0, 450, 300}));
    }
    // Anamorphic PAL is 16:9.
    const BackdropFormat wide({{720, 576}, {}, {}}, 8, {64.0 / 45, {}});
    EXPECT_EQ(Placement({400, 300}, {}, wide, Fit::Contain).box, (Box{90, 0, 630, 576}));
}

} // namespace
} // namespace mrf::test
