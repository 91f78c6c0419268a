// SPDX-License-Identifier: MIT

// Colour matrices and colour histograms.

#include "image/arithmetic.h"
#include "image/colour_matrix.h"
#include "image/histogram.h"
#include "image/warp.h"
#include "support.h"

namespace mrf::test {
namespace {

constexpr ColourMatrix kWarm{{{1, 0.1F, 0, -10}, {-0.05F, 1, 0, 0}, {0.08F, 0, 0.9F, 12}}};

MRF_PER_TARGET_SUITE(ColourMatrices);

TEST_P(ColourMatrices, MapAndClipEachPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F image = random.image(size);
        const Image3F result = applyColourMatrix(image, kWarm);
        for (size_t c = 0; c < 3; ++c) {
            const auto expected = [&](int x, int y) {
                float value = kWarm[c][3];
                for (size_t k = 0; k < 3; ++k)
                    value += kWarm[c][k] * image[k].at(x, y);
                return std::clamp(value, kBlack, kWhite);
            };
            EXPECT_TRUE(matches(result[c], size, expected, 1e-3));
        }
    });
}

TEST(ColourMatrix, AnInverseUndoesAComposedMap)
{
    Random random;
    const Size size{19, 3};
    const Image3F image{random.floats(size, 80, 150), random.floats(size, 110, 150),
                        random.floats(size, 110, 150)};
    const Image3F changed = applyColourMatrix(applyColourMatrix(image, kWarm), exposure(1.4F));
    const Image3F back = applyColourMatrix(changed, invert(compose(exposure(1.4F), kWarm)));
    EXPECT_GT(sum(colourDistance(image, changed)), 20.0F * size.area());
    for (size_t c = 0; c < 3; ++c)
        EXPECT_TRUE(matches(
            back[c], size, [&](int x, int y) { return image[c].at(x, y); }, 0.01));
}

MRF_PER_TARGET_SUITE(Histograms);

int axisBin(float feature)
{
    return std::clamp(static_cast<int>(double{feature} * 7 + 8), 1, kAxisBins - 2);
}

TEST_P(Histograms, CountAndLookUpEachPixelsBin)
{
    Random random;
    const PlaneF table = random.floats({kBins, 3}, -1, 1);
    forEachSize([&](Size size) {
        const auto feature = [&] { return random.floats(size, -1.2F, 1.2F); };
        const Image3F features{feature(), feature(), feature()};
        const PlaneF rows = random.mask(size, 0.5F) * 2.0F;
        const PlaneF weights = random.floats(size, 0, 1);
        const auto binAt = [&](int x, int y) {
            int bin = 0;
            for (const PlaneF &axis : features)
                bin = bin * kAxisBins + axisBin(axis.at(x, y));
            return bin;
        };
        const Bins bins = quantise(features[0], features[1], features[2]);
        EXPECT_TRUE(matches(lookUp(table, inRows(bins, rows)), size, [&](int x, int y) {
            return table.at(binAt(x, y), static_cast<int>(rows.at(x, y)));
        }));

        std::vector<double> counts(kBins);
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x)
                counts[binAt(x, y)] += weights.at(x, y);
        EXPECT_TRUE(matches(
            countBins(bins, weights, 1), {kBins, 1}, [&](int bin, int) { return counts[bin]; },
            1e-4));
    });
}

TEST_P(Histograms, BlurSpreadsABinToItsNeighboursOnly)
{
    Random random;
    for (int trial = 0; trial < 20; ++trial) {
        const std::array at{random.integer(1, 14), random.integer(1, 14), random.integer(1, 14)};
        PlaneF histograms({kBins, 2}, 0);
        histograms.at((at[0] * kAxisBins + at[1]) * kAxisBins + at[2], 1) = 1;
        const auto expected = [&](int bin, int row) {
            double fraction = row;
            for (int axis = 2; axis >= 0; --axis, bin /= kAxisBins) {
                const int distance = std::abs(bin % kAxisBins - at[axis]);
                fraction *= distance == 0 ? 0.6 : distance == 1 ? 0.2 : 0;
            }
            return fraction;
        };
        EXPECT_TRUE(matches(blurBins(histograms), {kBins, 2}, expected, 1e-6));
    }
}

TEST_P(Histograms, SimilarityIsTheBhattacharyyaCoefficient)
{
    Random random;
    const PlaneF a = normalised(random.mask({kBins, 1}, 0.3F));
    const PlaneF b = normalised(random.floats({kBins, 1}, 0, 1));
    double expected = 0;
    for (int bin = 0; bin < kBins; ++bin)
        expected += std::sqrt(a.at(bin, 0) * b.at(bin, 0));
    EXPECT_NEAR(similarity(a, b), expected, 1e-4);
    EXPECT_NEAR(similarity(a, a), 1, 1e-4);
}

TEST_P(Histograms, ColoursAreBinnedAfterTheColourTransformAndFinestNearGrey)
{
    Random random;
    const PlaneF numbers = columnIndices({kBins, 1});
    forEachSize([&](Size size) {
        const Image3F image = random.image(size);
        const Image3F lit = applyColourMatrix(image, kWarm);
        const auto expected = [&](int x, int y) {
            const auto squashed = [&](size_t c, float origin, float knee) {
                const float value = lit[c].at(x, y) - origin;
                return value / (std::abs(value) + knee);
            };
            const int luma = axisBin(squashed(0, kBlack, 250) * 2 * 469 / 219 - 1);
            return (luma * kAxisBins + axisBin(squashed(1, kGrey, 20) * 1.3F)) * kAxisBins +
                   axisBin(squashed(2, kGrey, 20) * 1.3F);
        };
        EXPECT_TRUE(matches(lookUp(numbers, quantiseColours(image, kWarm)), size, expected));
    });
}

} // namespace
} // namespace mrf::test
