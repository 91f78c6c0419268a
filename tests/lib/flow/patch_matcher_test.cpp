// SPDX-License-Identifier: MIT

#include "flow/patch_matcher.h"
#include "synthetic_flow.h"

namespace mrf::test {
namespace {

using Corner = PatchMatcher::Corner;

/// How one pixel differs from its counterpart: luma interpolated, chroma from the nearest pixel.
std::array<double, 3> differenceAt(const Image3F &from, const Image3F &to, int x, int y,
                                   Point shift)
{
    const double toX = x + double{shift.x};
    const double toY = y + double{shift.y};
    return {bilinearAt(to[0], toX, toY) - from[0].at(x, y),
            bilinearAt(to[1], std::round(toX), std::round(toY)) - from[1].at(x, y),
            bilinearAt(to[2], std::round(toX), std::round(toY)) - from[2].at(x, y)};
}

double plainCost(const Image3F &from, const Image3F &to, Corner corner, Point shift)
{
    double mean = 0;
    double squares = 0;
    for (int y = 0; y < kPatchSize; ++y) {
        for (int x = 0; x < kPatchSize; ++x) {
            const auto [luma, u, v] = differenceAt(from, to, corner.x + x, corner.y + y, shift);
            mean += luma / (kPatchSize * kPatchSize);
            squares += (luma * luma + 4 * (y % 2 ? v * v : u * u)) / (kPatchSize * kPatchSize);
        }
    }
    return squares - 0.85 * mean * mean;
}

Corner randomCorner(Random &random, Size size)
{
    return {random.integer(0, size.width - kPatchSize),
            random.integer(0, size.height - kPatchSize)};
}

MRF_PER_TARGET_SUITE(Patches);

TEST_P(Patches, CostMatchesItsFormulaInsideAndOutsideTheImage)
{
    Random random;
    for (const Size size : {Size{8, 8}, {9, 17}, {16, 8}, {35, 21}}) {
        const Image3F from = random.image(size);
        const Image3F to = random.image(size);
        const PatchMatcher matcher(from, to);
        for (int trial = 0; trial < 60; ++trial) {
            const Corner corner = randomCorner(random, size);
            const float reach = trial % 2 ? 3 : 60;
            const Point shift{random.real(-reach, reach), random.real(-reach, reach)};
            const double expected = plainCost(from, to, corner, shift);
            ASSERT_NEAR(matcher.cost(corner, shift), expected, expected * 1e-4) << size;
        }
    }
}

TEST_P(Patches, VotesAreWeightedByHowWellEachPixelMatches)
{
    Random random;
    const Size size{19, 11};
    const Image3F from = texture(random, size);
    const Image3F to = texture(random, size);
    const PatchMatcher matcher(from, to);
    for (int trial = 0; trial < 20; ++trial) {
        const Corner corner = randomCorner(random, size);
        const Point shift{random.real(-9, 9), random.real(-9, 9)};
        Flow total{PlaneF(size, 0), PlaneF(size, 0)};
        PlaneF weights(size, 0);
        matcher.vote(corner, shift, total, weights);
        matcher.vote(corner, shift, total, weights);
        const auto times = [&](double factor) -> PixelFunction {
            return [&, factor](int x, int y) {
                const Box patch = Box::of({kPatchSize, kPatchSize}).moved(corner.x, corner.y);
                if (patch.within({x, y, x + 1, y + 1}).empty())
                    return 0.0;
                const auto [luma, u, v] = differenceAt(from, to, x, y, shift);
                return factor / std::pow(3 + std::abs(luma) + 2 * std::abs(u) + 2 * std::abs(v), 2);
            };
        };
        EXPECT_TRUE(matches(weights, size, times(2), 1e-5));
        EXPECT_TRUE(matches(total.x, size, times(2 * shift.x), 1e-4));
        EXPECT_TRUE(matches(total.y, size, times(2 * shift.y), 1e-4));
    }
}

TEST_P(Patches, RefinementFindsAFractionalShift)
{
    Random random;
    const Image3F to = texture(random, {33, 31});
    for (int trial = 0; trial < 20; ++trial) {
        const Point shift{random.real(-3, 3), random.real(-3, 3)};
        const Image3F from = before(to, shiftBy(shift));
        const PatchMatcher matcher(from, to);
        const Corner corner{random.integer(5, 19), random.integer(5, 17)};
        const Point start = shift + Point{0.7F, -0.6F};
        const auto match = matcher.refine(corner, {start, matcher.cost(corner, start)});
        EXPECT_LT((match.shift - shift).length(), 0.1F);
        EXPECT_EQ(match.cost, matcher.cost(corner, match.shift));
    }
}

} // namespace
} // namespace mrf::test
