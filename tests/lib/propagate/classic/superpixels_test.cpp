// SPDX-License-Identifier: MIT

#include <set>

#include "disc_frames.h"
#include "propagate/classic/slic.h"

namespace mrf::test {
namespace {

using Pairs = std::set<std::pair<int, int>>;

Pairs pairsOf(const std::vector<Adjacency> &contacts)
{
    Pairs pairs;
    for (const Adjacency &contact : contacts)
        EXPECT_TRUE(pairs.emplace(contact.first, contact.second).second);
    return pairs;
}

Pairs plainBorders(const PlaneF &owners)
{
    Pairs pairs;
    for (int y = 0; y < owners.height(); ++y)
        for (int x = 0; x < owners.width(); ++x)
            for (const double other : {clampedAt(owners, x + 1, y), clampedAt(owners, x, y + 1)})
                if (other != owners.at(x, y))
                    pairs.insert(std::minmax<int>(owners.at(x, y), other));
    return pairs;
}

/// By flooding, four-connected.
int countConnected(PlaneF owners)
{
    int pieces = 0;
    for (int start = 0; start < owners.size().area(); ++start) {
        const float owner = valueOf(owners, start);
        if (owner < 0)
            continue;
        ++pieces;
        for (std::vector open{std::pair(start % owners.width(), start / owners.width())};
             !open.empty();) {
            const auto [x, y] = open.back();
            open.pop_back();
            if (x < 0 || y < 0 || x >= owners.width() || y >= owners.height() ||
                owners.at(x, y) != owner)
                continue;
            owners.at(x, y) = -1;
            open.insert(open.end(), {{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}});
        }
    }
    return pieces;
}

void expectValid(const Superpixels &regions, const Image3U8 &image)
{
    const int width = regions.size.width;
    int covered = 0;
    for (const Span &span : regions.spans) {
        ASSERT_EQ(span.y * width + span.begin, covered);
        ASSERT_TRUE(span.begin < span.end && span.end <= width);
        ASSERT_TRUE(span.region >= 0 && span.region < regions.count());
        covered += span.end - span.begin;
    }
    ASSERT_EQ(covered, regions.size.area());

    const PlaneF owners = regionOfEachPixel(regions);
    EXPECT_EQ(countConnected(owners), sum(greater(regions.area, 0.0F)));
    EXPECT_EQ(pairsOf(bordersOf(regions)), plainBorders(owners));

    std::vector<std::array<double, 4>> sums(regions.count()); // of 1, x, y and V
    for (int y = 0; y < owners.height(); ++y) {
        for (int x = 0; x < width; ++x) {
            auto &total = sums[static_cast<size_t>(owners.at(x, y))];
            total = {total[0] + 1, total[1] + x + 0.5, total[2] + y + 0.5,
                     total[3] + image[2].at(x, y)};
        }
    }
    const PlaneF meanV = meanPerRegion(regions, toFloats(image[2]));
    for (int region = 0; region < regions.count(); ++region) {
        const auto [area, x, y, v] = sums[region];
        ASSERT_EQ(valueOf(regions.area, region), area);
        if (area == 0)
            continue;
        ASSERT_NEAR(valueOf(regions.x, region), x / area, 1e-3);
        ASSERT_NEAR(valueOf(regions.y, region), y / area, 1e-3);
        ASSERT_NEAR(regions.colourOf(region)[2], v / area, 1e-3);
        ASSERT_NEAR(valueOf(meanV, region), v / area, 1e-3);
    }
}

MRF_PER_TARGET_SUITE(Slic);

TEST_P(Slic, PartitionsAnyImageIntoConnectedRegions)
{
    Random random;
    forEachSize([&](Size size) {
        for (const int count : {1, 12, 5000}) {
            const Image3U8 first = noise(random, size);
            const Superpixels regions = findSuperpixels(first, count);
            expectValid(regions, first);
            const Image3U8 second = noise(random, size);
            expectValid(followSuperpixels(second, regions), second);
        }
    });
}

/// The distance that SLIC minimises, or infinity beyond the centre's reach.
double plainDistance(const Image3U8 &image, const Superpixels &centres, int region, int x, int y)
{
    const Point cell = centres.cell();
    const Point centre{valueOf(centres.x, region), valueOf(centres.y, region)};
    if (x < std::floor(centre.x - cell.x) || x > centre.x + cell.x ||
        y < std::floor(centre.y - cell.y) || y > centre.y + cell.y)
        return INFINITY;
    const Colour a = colourAt(image, x, y);
    const Colour b = centres.colourOf(region);
    const double place = std::hypot(x + 0.5 - centre.x, y + 0.5 - centre.y);
    return std::hypot(a[0] - b[0], kSlicChromaWeight * std::hypot(a[1] - b[1], a[2] - b[2]),
                      kSlicCompactness * place / std::sqrt(cell.x * cell.y));
}

TEST_P(Slic, GivesEachPixelToItsNearestCentre)
{
    Random random;
    const Image3U8 image = noise(random, {21, 160});
    const Superpixels centres = findSuperpixels(imageOf(PlaneF({21, 160}, 0), random), 20);
    for (const int rowStep : {1, 3}) {
        int pixels = 0;
        for (const Span &span : nearestCentres(image, centres, rowStep)) {
            ASSERT_EQ(span.y % rowStep, 0);
            for (int x = span.begin; x < span.end; ++x, ++pixels)
                for (int other = 0; other < centres.count(); ++other)
                    ASSERT_LE(plainDistance(image, centres, span.region, x, span.y),
                              plainDistance(image, centres, other, x, span.y) + 1e-3);
        }
        EXPECT_EQ(pixels, 21 * (rowStep == 1 ? 160 : 54));
    }
}

TEST(Superpixels, NumberAboutAsManyAsAsked)
{
    Random random;
    for (const Size size : {kDiscImage, Size{3000, 1}, Size{2, 1500}})
        EXPECT_NEAR(findSuperpixels(noise(random, size), 1000).count(), 1000, 30) << size;
}

TEST(Superpixels, FollowAMovingOutlineWithAChangingGraph)
{
    Random random;
    Superpixels regions = findSuperpixels(imageOf(discAt(30), random), 200);
    for (int left = 33; left < 50; left += 3) {
        const Superpixels last =
            std::exchange(regions, followSuperpixels(imageOf(discAt(left), random), regions));
        const PlaneF fraction = meanPerRegion(regions, discAt(left));
        EXPECT_LT(dot(min(fraction, 1.0F - fraction), regions.area), 0.01F * sum(discAt(left)));
        EXPECT_NE(bordersOf(regions), bordersOf(last));
    }
}

TEST(Superpixels, StartFromTheLastCentres)
{
    Random random;
    const Image3U8 flat = imageOf(PlaneF(kDiscImage, 0), random);
    const Superpixels bent = findSuperpixels(imageOf(discAt(60), random), 50);
    const auto gapTo = [&](const Superpixels &regions) {
        return sum(length(regions.x - bent.x, regions.y - bent.y));
    };
    EXPECT_LT(gapTo(followSuperpixels(flat, bent)), 0.9F * gapTo(findSuperpixels(flat, 50)));
}

} // namespace
} // namespace mrf::test
