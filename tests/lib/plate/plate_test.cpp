// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "image/filters.h"
#include "plate/plate_edges.h"
#include "plate/plate_fit.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(PlateKernels);

TEST_P(PlateKernels, MismatchToleratesEdgesAndShadows)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F image = random.image(size);
        const Image3F plate = random.image(size);
        const PlaneF distance = colourDistance(image, plate);
        const PlaneF blurred = blur3x3(plate[0]);
        const auto expected = [&](int x, int y) {
            const double luma = plate[0].at(x, y);
            const double shadow = std::clamp(luma - image[0].at(x, y), 0.0, luma / 4);
            return (distance.at(x, y) - shadow / 2) / (6 + 0.7 * std::abs(luma - blurred.at(x, y)));
        };
        EXPECT_TRUE(matches(mismatchOf(image, plate, 6), size, expected, 1e-3));
    });
}

TEST_P(PlateKernels, EdgesMatchGivenTheirDirectionAndEnoughContrast)
{
    Random random;
    const PlaneU8 luma = random.bytes({90, 40});
    std::vector<PlateEdge> edges(25);
    for (PlateEdge &edge : edges)
        edge = {random.integer(20, 60),
                random.integer(10, 30),
                {random.real(-60, 60), random.real(-60, 60)}};
    for (const Box &moves : {Box{0, 0, 1, 1}, Box{-16, -3, 17, 4}}) {
        const auto fraction = [&](int i, int j) {
            const auto shows = [&](const PlateEdge &edge) {
                const int x = edge.x + moves.left + i;
                const int y = edge.y + moves.top + j;
                const double dx = (luma.at(x + 1, y) - luma.at(x - 1, y)) / 2.0;
                const double dy = (luma.at(x, y + 1) - luma.at(x, y - 1)) / 2.0;
                const double own = edge.gradient.length();
                const double along = (dx * edge.gradient.x + dy * edge.gradient.y) / own;
                return along > 0.3 * own && along > std::sqrt(0.7) * std::hypot(dx, dy);
            };
            return static_cast<double>(std::ranges::count_if(edges, shows)) / 25;
        };
        EXPECT_TRUE(matches(matchingEdges(luma, edges, moves), moves.size(), fraction, 1e-6));
    }
}

TEST(PlateFit, NoiseOnAPlainWallIsNoChangeOfLight)
{
    Random random;
    const Size size{200, 120};
    const auto wall = [&] {
        const auto noisy = [&](float level) {
            return toBytes(random.floats(size, level - 5, level + 5));
        };
        return Image3U8{noisy(170), noisy(100), noisy(150)};
    };
    const PlateFit fit = fitPlate(
        wall(), {wall(), PlaneU8(size, 255), kIdentityColourMatrix}, [](Point) { return false; },
        true);
    for (size_t c = 0; c < 3; ++c)
        EXPECT_NEAR(fit.light[c][c], 1, 0.1) << c;
}

} // namespace
} // namespace mrf::test
