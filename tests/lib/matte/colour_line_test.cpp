// SPDX-License-Identifier: MIT

#include "matte/colour_line.h"

#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(ColourLines);

constexpr std::array kDilations{1, 2, 4};

TEST_P(ColourLines, TheBandsDistanceIsWithinAPixelAndAHalfOfTheEuclidean)
{
    constexpr int kRadius = 6;
    Random random;
    forEachSize([&](Size size) {
        const Point centre{random.real(0, size.width), random.real(0, size.height)};
        const float radius = random.real(1, 20);
        const PlaneU8 labels = toBytes(floatsOf(
            size, [&](int x, int y) { return std::hypot(x - centre.x, y - centre.y) < radius; }));
        const BoundaryBand band = boundaryBandOf(labels, kRadius);
        PlaneF distance = (toFloats(labels) * 2.0F - 1.0F) * (kRadius + 1.0F);
        band.pixels.unpack(band.distance, distance);
        const auto expected = [&](int x, int y) {
            double nearest = kRadius + 1;
            for (int v = std::max(y - kRadius, 0); v <= std::min(y + kRadius, size.height - 1); ++v)
                for (int u = std::max(x - kRadius, 0); u <= std::min(x + kRadius, size.width - 1);
                     ++u)
                    if (labels.at(u, v) != labels.at(x, y))
                        nearest = std::min(nearest, std::hypot(u - x, v - y));
            return labels.at(x, y) != 0 ? nearest : -nearest;
        };
        EXPECT_TRUE(matches(distance, size, expected, 1.5));
    });
}

TEST_P(ColourLines, LocalColoursExcludeTheOtherClassAndMixedPixels)
{
    const Size size{37, 21};
    const BoundaryBand band =
        boundaryBandOf(toBytes(floatsOf(size, [](int x, int /*y*/) { return x < 17; })), 4);
    Image3F picture;
    picture.fill(floatsOf(size, [](int x, int /*y*/) { return x < 16 ? 200 : x < 18 ? 80 : 40; }));
    const Image3F colours = band.pixels.pack(picture);
    const LocalColours local = localColoursOf(band, colours, 1, kDilations);
    const int number = *band.pixels.numberAt({17, 10});
    for (size_t c = 0; c < 3; ++c) {
        EXPECT_NEAR(local.foreground[c].at(number, 0), 200, 2);
        EXPECT_NEAR(local.background[c].at(number, 0), 40, 2);
    }
    // The pixel is a quarter of the way from the background's colour.
    EXPECT_NEAR(euclideanLine(colours, local.foreground, local.background).position.at(number, 0),
                -0.25, 0.02);
}

TEST_P(ColourLines, TheDiscriminantSolvesTheNormalEquations)
{
    constexpr Size kSize{50, 1};
    Random random;
    // The outer product of a vector is a valid covariance.
    const Image3F spread =
        eachChannel(random.image(kSize), [](const PlaneF &plane) { return plane * 0.1F - 12.0F; });
    const LocalColours local{random.image(kSize),
                             random.image(kSize),
                             {spread[0] * spread[0], spread[0] * spread[1], spread[0] * spread[2],
                              spread[1] * spread[1], spread[1] * spread[2], spread[2] * spread[2]}};
    const ColourLine line = discriminantLine(local.foreground, local);
    const PlaneF scale = line.separation + 1.0F;
    const PlaneF along =
        line.slope[0] * spread[0] + line.slope[1] * spread[1] + line.slope[2] * spread[2];
    for (size_t c = 0; c < 3; ++c)
        EXPECT_TRUE(matches((spread[c] * along + line.slope[c] * (c == 0 ? 6.0F : 2.0F)) * scale,
                            kSize,
                            [&](int x, int y) {
                                return local.foreground[c].at(x, y) - local.background[c].at(x, y);
                            },
                            0.05));
    EXPECT_TRUE(matches(
        line.position, kSize, [&](int x, int y) { return 0.5 - 0.5 / scale.at(x, y); }, 1e-3));
}

} // namespace
} // namespace mrf::test
