// SPDX-License-Identifier: MIT

#include "../support.h"
#include "background/plate_edges.h"
#include "background/plate_mismatch.h"
#include "image/arithmetic.h"
#include "image/colour_matrix.h"
#include "image/filters.h"
#include "image/histogram.h"
#include "image/warp.h"
#include "propagate/adaptive/cues/nearest_colour.h"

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
    const PlaneF table = random.field({kBins, 3}, -1, 1);
    forEachSize([&](Size size) {
        const auto feature = [&] { return random.field(size, -1.2F, 1.2F); };
        const Image3F features{feature(), feature(), feature()};
        const PlaneF rows = random.mask(size, 0.5F) * 2.0F;
        const PlaneF weights = random.field(size, 0, 1);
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

TEST_P(CueKernels, BlurSharesABinWithItsNeighboursOnly)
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

TEST_P(CueKernels, SimilarityIsTheBhattacharyyaCoefficient)
{
    Random random;
    const PlaneF a = normalised(random.mask({kBins, 1}, 0.3F));
    const PlaneF b = normalised(random.field({kBins, 1}, 0, 1));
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
        const Image3F picture = random.picture(size);
        const Image3F reference = random.picture(size);
        const PlaneF excluded = random.mask(size, 0.7F);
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

constexpr ColourMatrix kWarm{{{1, 0.1F, 0, -10}, {-0.05F, 1, 0, 0}, {0.08F, 0, 0.9F, 12}}};

TEST_P(CueKernels, RecolourMapsAndClipsEachPixel)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F picture = random.picture(size);
        const Image3F result = applyColourMatrix(picture, kWarm);
        for (size_t c = 0; c < 3; ++c) {
            const auto expected = [&](int x, int y) {
                float value = kWarm[c][3];
                for (size_t k = 0; k < 3; ++k)
                    value += kWarm[c][k] * picture[k].at(x, y);
                return std::clamp(value, kBlack, kWhite);
            };
            EXPECT_TRUE(matches(result[c], size, expected, 1e-3));
        }
    });
}

TEST_P(CueKernels, ColoursAreBinnedInTheGivenLightAndFinestNearGrey)
{
    Random random;
    const PlaneF numbers = columnIndices({kBins, 1});
    forEachSize([&](Size size) {
        const Image3F picture = random.picture(size);
        const Image3F lit = applyColourMatrix(picture, kWarm);
        const auto expected = [&](int x, int y) {
            const auto squashed = [&](size_t c, float origin, float knee) {
                const float value = lit[c].at(x, y) - origin;
                return value / (std::abs(value) + knee);
            };
            const int luma = axisBin(squashed(0, kBlack, 250) * 2 * 469 / 219 - 1);
            return (luma * kAxisBins + axisBin(squashed(1, kGrey, 20) * 1.3F)) * kAxisBins +
                   axisBin(squashed(2, kGrey, 20) * 1.3F);
        };
        EXPECT_TRUE(matches(lookUp(numbers, quantiseColours(picture, kWarm)), size, expected));
    });
}

TEST_P(CueKernels, MismatchForgivesEdgesAndShadows)
{
    Random random;
    forEachSize([&](Size size) {
        const Image3F picture = random.picture(size);
        const Image3F plate = random.picture(size);
        const PlaneF distance = colourDistance(picture, plate);
        const PlaneF blurred = blur3x3(plate[0]);
        const auto expected = [&](int x, int y) {
            const double luma = plate[0].at(x, y);
            const double shadow = std::clamp(luma - picture[0].at(x, y), 0.0, luma / 4);
            return (distance.at(x, y) - shadow / 2) / (6 + 0.7 * std::abs(luma - blurred.at(x, y)));
        };
        EXPECT_TRUE(matches(mismatchOf(picture, plate, 6), size, expected, 1e-3));
    });
}

TEST_P(CueKernels, EdgesAreInPlaceWhereTheirDirectionAndSomeContrastShow)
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

TEST(Recolour, AnInverseUndoesAComposedMap)
{
    Random random;
    const Size size{19, 3};
    const Image3F picture{random.field(size, 80, 150), random.field(size, 110, 150),
                          random.field(size, 110, 150)};
    const Image3F changed = applyColourMatrix(applyColourMatrix(picture, kWarm), exposure(1.4F));
    const Image3F back = applyColourMatrix(changed, invert(compose(exposure(1.4F), kWarm)));
    EXPECT_GT(sum(colourDistance(picture, changed)), 20.0F * size.area());
    for (size_t c = 0; c < 3; ++c)
        EXPECT_TRUE(matches(
            back[c], size, [&](int x, int y) { return picture[c].at(x, y); }, 0.01));
}

} // namespace
} // namespace mrf::test
