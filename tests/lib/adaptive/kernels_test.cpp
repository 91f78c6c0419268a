// SPDX-License-Identifier: MIT

#include "../support.h"
#include "cues/histogram.h"
#include "cues/nearest_colour.h"
#include "image/arithmetic.h"
#include "image/recolour.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(CueKernels);

int axisBin(float feature)
{
    return std::clamp(static_cast<int>(double{feature} * 7 + 8), 1, kAxisBins - 2);
}

TEST_P(CueKernels, CountAndLookUpEachPixelsBin)
{
    Random random;
    const Field table = random.field({kBins, 3}, -1, 1);
    forEachSize([&](Size size) {
        const auto feature = [&] { return random.field(size, -1.2F, 1.2F); };
        const Picture features{feature(), feature(), feature()};
        const Field rows = random.mask(size, 0.5F) * 2.0F;
        const Field weights = random.field(size, 0, 1);
        const auto binAt = [&](int x, int y) {
            int bin = 0;
            for (const Field &axis : features)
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

TEST_P(CueKernels, BlurSharesABinWithItsNeighboursOnly)
{
    Random random;
    for (int trial = 0; trial < 20; ++trial) {
        const std::array at{random.integer(1, 14), random.integer(1, 14), random.integer(1, 14)};
        Field histograms({kBins, 2}, 0);
        histograms.at((at[0] * kAxisBins + at[1]) * kAxisBins + at[2], 1) = 1;
        const auto expected = [&](int bin, int row) {
            double share = row;
            for (int axis = 2; axis >= 0; --axis, bin /= kAxisBins) {
                const int distance = std::abs(bin % kAxisBins - at[axis]);
                share *= distance == 0 ? 0.6 : distance == 1 ? 0.2 : 0;
            }
            return share;
        };
        EXPECT_TRUE(matches(blurBins(histograms), {kBins, 2}, expected, 1e-6));
    }
}

TEST_P(CueKernels, SimilarityIsTheBhattacharyyaCoefficient)
{
    Random random;
    const Field a = normalised(random.mask({kBins, 1}, 0.3F));
    const Field b = normalised(random.field({kBins, 1}, 0, 1));
    double expected = 0;
    for (int bin = 0; bin < kBins; ++bin)
        expected += std::sqrt(a.at(bin, 0) * b.at(bin, 0));
    EXPECT_NEAR(similarity(a, b), expected, 1e-4);
    EXPECT_NEAR(similarity(a, a), 1, 1e-4);
}

TEST_P(CueKernels, NearestColourSearchesTheCompassPoints)
{
    Random random;
    forEachSize([&](Size size) {
        const Picture picture = random.picture(size);
        const Picture reference = random.picture(size);
        const Field excluded = random.mask(size, 0.7F);
        const auto expected = [&](int x, int y) {
            double least = 255;
            for (const int radius : {1, 4}) {
                for (int point = 0; point < 9; ++point) {
                    const int column = x + (point % 3 - 1) * radius;
                    const int row = y + (point / 3 - 1) * radius;
                    double distance = 1000 * clampedAt(excluded, column, row);
                    for (size_t c = 0; c < 3; ++c)
                        distance +=
                            (c == 0 ? 1 : 2) *
                            std::abs(picture[c].at(x, y) - clampedAt(reference[c], column, row));
                    least = std::min(least, distance);
                }
            }
            return least;
        };
        EXPECT_TRUE(matches(min(nearestColour(picture, reference, excluded, {1, 4}), 255.0F), size,
                            expected, 1e-3));
    });
}

TEST(Recolour, AnInverseUndoesAComposedMap)
{
    Random random;
    const Size size{19, 3};
    const Picture picture{random.field(size, 80, 150), random.field(size, 110, 150),
                          random.field(size, 110, 150)};
    const ColourMatrix warm{{{1, 0.1F, 0, -10}, {-0.05F, 1, 0, 0}, {0.08F, 0, 0.9F, 12}}};
    const Picture changed = recolour(recolour(picture, warm), exposure(1.4F));
    const Picture back = recolour(changed, invert(compose(exposure(1.4F), warm)));
    EXPECT_GT(sum(colourDistance(picture, changed)), 20.0F * size.area());
    for (size_t c = 0; c < 3; ++c)
        EXPECT_TRUE(matches(
            back[c], size, [&](int x, int y) { return picture[c].at(x, y); }, 0.01));
}

} // namespace
} // namespace mrf::test
