// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "image/filters.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Filters);

TEST_P(Filters, TransposeSwapsTheAxes)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF plane = random.floats(size, -1, 1);
        EXPECT_TRUE(matches(transpose(plane), {size.height, size.width},
                            [&](int x, int y) { return plane.at(y, x); }));
    });
}

TEST_P(Filters, Blur3x3IsBinomial)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF plane = random.floats(size, -1, 1);
        const auto blurred = [&](int x, int y) {
            return sumOver({3, 3}, [&](int i, int j) {
                return (1 + i % 2) * (1 + j % 2) * clampedAt(plane, x + i - 1, y + j - 1) / 16;
            });
        };
        EXPECT_TRUE(matches(blur3x3(plane), size, blurred, 1e-6));
    });
}

/// One axis of `exponentialBlur`, written out: an exponential mean forwards, and another back.
PlaneF blurRowsAndTranspose(const PlaneF &plane, double keep)
{
    PlaneF result({plane.height(), plane.width()});
    for (int y = 0; y < plane.height(); ++y) {
        std::vector<double> line(plane.row(y), plane.row(y) + plane.width());
        for (size_t x = 1; x < line.size(); ++x)
            line[x] = std::lerp(line[x], line[x - 1], keep);
        for (size_t x = line.size() - 1; x-- > 0;)
            line[x] = std::lerp(line[x], line[x + 1], keep);
        for (int x = 0; x < plane.width(); ++x)
            result.at(y, x) = static_cast<float>(line[x]);
    }
    return result;
}

TEST_P(Filters, ExponentialBlurMatchesThePlainRecursion)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF plane = random.floats(size, -1, 1);
        const double keep = std::exp(-1 / 2.5);
        const PlaneF plain = blurRowsAndTranspose(blurRowsAndTranspose(plane, keep), keep);
        EXPECT_TRUE(matches(
            exponentialBlur(plane, 2.5F), size, [&](int x, int y) { return plain.at(x, y); },
            1e-5));
    });
}

TEST_P(Filters, ExponentialBlurFallsExponentiallyAndKeepsTheMass)
{
    const Size size{61, 61};
    const PlaneF result =
        exponentialBlur(floatsOf(size, [](int x, int y) { return x == 30 && y == 30; }), 2.0F);
    const auto falling = [&](int x, int y) {
        return result.at(30, 30) * std::exp(-(std::abs(x - 30) + std::abs(y - 30)) / 2.0);
    };
    EXPECT_TRUE(matches(result, size, falling, 1e-6));
    EXPECT_NEAR(sum(result), 1, 1e-4);
}

TEST_P(Filters, DistanceTransformIsToTheNearestSetPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF mask = random.mask(size, 0.02F);
        const auto nearest = [&](int x, int y) {
            int least = 9;
            for (int j = std::max(y - 9, 0); j < std::min(y + 9, size.height); ++j)
                for (int i = std::max(x - 9, 0); i < std::min(x + 9, size.width); ++i)
                    if (mask.at(i, j) > 0)
                        least = std::min(least, std::abs(i - x) + std::abs(j - y));
            return least;
        };
        EXPECT_TRUE(matches(distanceTransformL1(mask, 9), size, nearest));
    });
}

TEST_P(Filters, RecursiveFilterSumsEachColumnWithItsEdgeWeights)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF plane = random.floats(size, -1, 1);
        const PlaneF links = random.floats(size, 0, 1);
        const auto swept = [&](int x, int y) {
            return sumOver({1, size.height}, [&](int, int row) {
                return plane.at(x, row) * columnPath(links, x, y, row);
            });
        };
        EXPECT_TRUE(matches(recursiveFilterY(plane, links), size, swept, 1e-5));
    });
}

} // namespace
} // namespace mrf::test
