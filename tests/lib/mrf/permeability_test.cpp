// SPDX-License-Identifier: MIT

#include "image/filters.h"
#include "mrf/pairwise.h"
#include "mrf/permeability.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Permeability);

PixelFunction sumOverBothPaths(const PlaneF &plane, const EdgeWeights &links)
{
    return [&, across = transpose(links.right)](int x, int y) {
        return sumOver(plane.size(), [&](int i, int j) {
            return plane.at(i, j) * (columnPath(across, y, x, i) * columnPath(links.down, i, y, j) +
                                     columnPath(links.down, x, y, j) * columnPath(across, j, x, i));
        });
    };
}

TEST_P(Permeability, EqualsTheSumOverBothPaths)
{
    Random random;
    for (const Size size : {Size{1, 1}, {1, 6}, {7, 1}, {3, 5}, {17, 9}, {6, 19}}) {
        const PlaneF plane = random.floats(size, -1, 1);
        const EdgeWeights links{random.floats(size, 0, 1), random.floats(size, 0, 1)};
        EXPECT_TRUE(
            matches(PermeabilityFilter(links)(plane), size, sumOverBothPaths(plane, links), 1e-4));
    }
}

TEST_P(Permeability, FallsWithContrastAndDistance)
{
    Random random;
    const Size size{17, 9};
    const PlaneF plane = random.floats(size, -1, 1);
    const EdgeWeights contrast{random.floats(size, 0, 30), random.floats(size, 0, 30)};
    const auto permeability = [&](const PlaneF &of) {
        return floatsOf(size, [&](int x, int y) { return std::exp(-of.at(x, y) / 20 - 1 / 4.0); });
    };
    const EdgeWeights links{permeability(contrast.right), permeability(contrast.down)};
    EXPECT_TRUE(matches(PermeabilityFilter(contrast, 20, 4)(plane), size,
                        sumOverBothPaths(plane, links), 2e-3));
}

TEST_P(Permeability, ContrastIsTheColourDistanceToTheNextPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F image = random.image(size);
        const auto towards = [&](int dx, int dy) -> PixelFunction {
            return [&, dx, dy](int x, int y) {
                return colourDistanceAt(image, x, y, image, x + dx, y + dy);
            };
        };
        const EdgeWeights contrast = contrastOf(image);
        EXPECT_TRUE(matches(contrast.right, size, towards(1, 0), 1e-3));
        EXPECT_TRUE(matches(contrast.down, size, towards(0, 1), 1e-3));
    });
}

TEST_P(Permeability, PairwiseWeightsFallWithContrast)
{
    Random random;
    forEachSize([&](Size size) {
        const auto channel = [&] { return random.floats(size, 100, 120); };
        const Image3F image{channel(), channel(), channel()};
        const EdgeWeights links = pairwiseWeights(image);
        const auto check = [&](const PlaneF &plane, int dx, int dy) {
            const Size inner{size.width - dx, size.height - dy};
            const auto cost = [&](int x, int y) {
                const double contrast = colourDistanceAt(image, x, y, image, x + dx, y + dy);
                return 0.9 * (0.15 + std::exp(-contrast / 15));
            };
            if (inner.area() == 0)
                return;
            EXPECT_TRUE(matches(crop(plane, Box::of(inner)), inner, cost, 1e-3));
        };
        check(links.right, 1, 0);
        check(links.down, 0, 1);
    });
}

} // namespace
} // namespace mrf::test
