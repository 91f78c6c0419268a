// SPDX-License-Identifier: MIT

// Superpixels, the first energy, and the method as a whole.

#include <numbers>
#include <set>

#include "../cut_oracle.h"
#include "../support.h"
#include "image/arithmetic.h"
#include "propagate/classic/classic_propagator.h"
#include "propagate/classic/initial_energy.h"
#include "propagate/classic/mixture.h"
#include "propagate/classic/slic.h"

namespace mrf::test {
namespace {

constexpr Size kScene{120, 90};
constexpr ClassicSettings kFewRegions{.superpixels = 200};

PlaneF discAt(double left)
{
    return fieldOf(kScene, [&](int x, int y) { return std::hypot(x - left, y - 45) < 16; });
}

/// A red subject on a shaded grey background, with noise.
Image3U8 sceneOf(const PlaneF &subject, Random &random)
{
    const auto channel = [&](float inside, float outside, float slope) {
        return toBytes(fieldOf(subject.size(), [&](int x, int y) {
            return (subject.at(x, y) > 0 ? inside : outside + slope * static_cast<float>(y)) +
                   random.real(-3, 3);
        }));
    };
    return {channel(90, 100, 0.7F), channel(100, 128, 0), channel(190, 128, 0)};
}

Image3U8 noise(Random &random, Size size)
{
    return {random.bytes(size), random.bytes(size), random.bytes(size)};
}

PlaneF regionOfEachPixel(const Superpixels &regions)
{
    const Size lattice = regions.lattice();
    return paint(regions, fieldOf(lattice, [&](int x, int y) { return y * lattice.width + x; }),
                 Box::of(regions.size));
}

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
int countPieces(PlaneF owners)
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

void expectSound(const Superpixels &regions, const Image3U8 &picture)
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
    EXPECT_EQ(countPieces(owners), sum(greater(regions.area, 0.0F)));
    EXPECT_EQ(pairsOf(bordersOf(regions)), plainBorders(owners));

    std::vector<std::array<double, 4>> sums(regions.count()); // of 1, x, y and V
    for (int y = 0; y < owners.height(); ++y) {
        for (int x = 0; x < width; ++x) {
            auto &total = sums[static_cast<size_t>(owners.at(x, y))];
            total = {total[0] + 1, total[1] + x + 0.5, total[2] + y + 0.5,
                     total[3] + picture[2].at(x, y)};
        }
    }
    const PlaneF meanV = meanPerRegion(regions, toFloats(picture[2]));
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

TEST_P(Slic, CutsAnyPictureIntoConnectedRegions)
{
    Random random;
    forEachSize([&](Size size) {
        for (const int count : {1, 12, 5000}) {
            const Image3U8 first = noise(random, size);
            const Superpixels regions = findSuperpixels(first, count);
            expectSound(regions, first);
            const Image3U8 second = noise(random, size);
            expectSound(followSuperpixels(second, regions), second);
        }
    });
}

/// The distance that SLIC minimises, or infinity beyond the centre's reach.
double plainDistance(const Image3U8 &picture, const Superpixels &centres, int region, int x, int y)
{
    const Point cell = centres.cell();
    const Point centre{valueOf(centres.x, region), valueOf(centres.y, region)};
    if (x < std::floor(centre.x - cell.x) || x > centre.x + cell.x ||
        y < std::floor(centre.y - cell.y) || y > centre.y + cell.y)
        return INFINITY;
    const Colour a = colourAt(picture, x, y);
    const Colour b = centres.colourOf(region);
    const double place = std::hypot(x + 0.5 - centre.x, y + 0.5 - centre.y);
    return std::hypot(a[0] - b[0], kSlicChromaWeight * std::hypot(a[1] - b[1], a[2] - b[2]),
                      kSlicCompactness * place / std::sqrt(cell.x * cell.y));
}

TEST_P(Slic, GivesEachPixelToItsNearestCentre)
{
    Random random;
    const Image3U8 picture = noise(random, {21, 160});
    const Superpixels centres = findSuperpixels(sceneOf(PlaneF({21, 160}, 0), random), 20);
    for (const int rowStep : {1, 3}) {
        int pixels = 0;
        for (const Span &span : nearestCentres(picture, centres, rowStep)) {
            ASSERT_EQ(span.y % rowStep, 0);
            for (int x = span.begin; x < span.end; ++x, ++pixels)
                for (int other = 0; other < centres.count(); ++other)
                    ASSERT_LE(plainDistance(picture, centres, span.region, x, span.y),
                              plainDistance(picture, centres, other, x, span.y) + 1e-3);
        }
        EXPECT_EQ(pixels, 21 * (rowStep == 1 ? 160 : 54));
    }
}

TEST(Superpixels, NumberAboutAsManyAsAsked)
{
    Random random;
    for (const Size size : {kScene, Size{3000, 1}, Size{2, 1500}})
        EXPECT_NEAR(findSuperpixels(noise(random, size), 1000).count(), 1000, 30) << size;
}

TEST(Superpixels, FollowAMovingOutlineWithAChangingGraph)
{
    Random random;
    Superpixels regions = findSuperpixels(sceneOf(discAt(30), random), 200);
    for (int left = 33; left < 50; left += 3) {
        const Superpixels last =
            std::exchange(regions, followSuperpixels(sceneOf(discAt(left), random), regions));
        const PlaneF fraction = meanPerRegion(regions, discAt(left));
        EXPECT_LT(dot(min(fraction, 1.0F - fraction), regions.area), 0.01F * sum(discAt(left)));
        EXPECT_NE(bordersOf(regions), bordersOf(last));
    }
}

TEST(Superpixels, StartFromTheLastCentres)
{
    Random random;
    const Image3U8 flat = sceneOf(PlaneF(kScene, 0), random);
    const Superpixels bent = findSuperpixels(sceneOf(discAt(60), random), 50);
    const auto gapTo = [&](const Superpixels &regions) {
        return sum(length(regions.x - bent.x, regions.y - bent.y));
    };
    EXPECT_LT(gapTo(followSuperpixels(flat, bent)), 0.9F * gapTo(findSuperpixels(flat, 50)));
}

TEST(Mixture, FindsTheDensityOfTwoSlantedClouds)
{
    std::mt19937 engine(1);
    std::normal_distribution<float> normal(0, 10);
    std::vector<Colour> samples;
    for (int i = 0; i < 4000; ++i) {
        const float luma = normal(engine);
        samples.push_back(
            {(i % 4 ? 60.0F : 180.0F) + luma, 128 + luma + normal(engine), 128 + normal(engine)});
    }
    const GaussianMixture mixture(samples);
    const double atPeak = 3 * std::log(10 * std::sqrt(2 * std::numbers::pi));
    EXPECT_NEAR(mixture.cost({60, 128, 128}), atPeak - std::log(0.75), 0.3);
    EXPECT_NEAR(mixture.cost({180, 128, 128}), atPeak - std::log(0.25), 0.3);
    EXPECT_NEAR(mixture.cost({70, 138, 128}), atPeak - std::log(0.75) + 0.5, 0.3);
    EXPECT_NEAR(mixture.cost({70, 118, 128}), atPeak - std::log(0.75) + 2.5, 0.5);
}

TEST(Mixture, StaysFiniteOnTooFewColours)
{
    for (const size_t count : {0, 1, 100}) {
        const GaussianMixture mixture(std::vector<Colour>(count, {255, 255, 255}));
        EXPECT_TRUE(std::isfinite(mixture.cost({0, 0, 0})));
        EXPECT_EQ(mixture.cost({255, 255, 255}) < mixture.cost({0, 0, 0}), count > 0);
    }
}

TEST(FirstEnergy, FavoursTheSeedAndItsColoursAndIsCheapToCutAtContrast)
{
    Random random;
    const PlaneF subject = discAt(60);
    const Image3U8 picture = sceneOf(subject, random);
    const Superpixels regions = findSuperpixels(picture, 200);
    const RegionEnergy energy = initialEnergy(picture, regions, subject);
    const PlaneF fraction = meanPerRegion(regions, subject);
    for (int region = 0; region < regions.count(); ++region) {
        // Colour agrees with the seed here, so it adds to the seed's own terms.
        const float unary = valueOf(energy.unary, region);
        EXPECT_TRUE(valueOf(regions.area, region) == 0 ||
                    (valueOf(fraction, region) > 0.5F ? unary > kSubjectUnary : unary < -1));
    }
    float mostOnOutline = 0;
    float leastElsewhere = INFINITY;
    for (const RegionEdge &edge : energy.edges) {
        if (std::abs(valueOf(fraction, edge.from) - valueOf(fraction, edge.to)) > 0.5F)
            mostOnOutline = std::max(mostOnOutline, edge.capacity);
        else
            leastElsewhere = std::min(leastElsewhere, edge.capacity);
    }
    EXPECT_LT(10 * mostOnOutline, leastElsewhere);
}

PlaneF labelsInScene(const Segmentation &result, Size working)
{
    PlaneF labels(working, 0);
    paste(result.labels, result.view.left, result.view.top, labels);
    return labels;
}

TEST(ClassicPropagator, FollowsASubjectWithExactWarmCuts)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    classic.init(sceneOf(discAt(20), random), discAt(20));
    EXPECT_EQ(classic.segmentation().labels, discAt(20));
    for (int left = 24; left <= 100; left += 4) {
        const PlaneF truth = discAt(left);
        classic.propagate(sceneOf(truth, random), 0.04F);
        const Graph graph = classic.graph();
        classic.solve();

        const PlaneF labels = labelsInScene(classic.segmentation(), kScene);
        EXPECT_LT(sum(absDifference(labels, truth)), 0.02F * sum(truth)) << left;
        EXPECT_GT(classic.segmentation().confidence, 0.9F);
        const PlaneF owners = regionOfEachPixel(classic.regions());
        const Labels cold = OracleCut(graph).labels;
        EXPECT_TRUE(matches(labels, kScene, [&](int x, int y) {
            return cold[static_cast<size_t>(owners.at(x, y))];
        }));
    }
}

TEST(ClassicPropagator, LeavesLessFlowToFindThanAColdStart)
{
    // Only a faint outline has capacity to speak of.
    Random random;
    const auto sceneAt = [&](int left) {
        const PlaneU8 grey(kScene, 128);
        return Image3U8{toBytes(discAt(left) * 14.0F + random.field(kScene, 60, 64) +
                                fieldOf(kScene, [](int /*x*/, int y) { return y < 20 ? 120 : 0; })),
                        grey, grey};
    };
    ClassicPropagator classic(kFewRegions);
    classic.init(sceneAt(50), discAt(50));
    for (int left = 52; left < 60; left += 2) {
        classic.propagate(sceneAt(left), 0.04F);
        const Graph carried = classic.graph();
        classic.solve();
        int flow = 0;
        int added = 0;
        for (size_t i = 0; i < carried.edges.size(); ++i) {
            flow += std::abs(classic.graph().edges[i].flow);
            added += std::abs(classic.graph().edges[i].flow - carried.edges[i].flow);
        }
        EXPECT_LT(added, flow * 3 / 4); // from cold, they would be equal
    }
}

TEST(ClassicPropagator, LeavesOutADistantTwinOfTheSubject)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    const PlaneF both = discAt(20) + discAt(100);
    classic.init(sceneOf(both, random), discAt(20));
    for (int frame = 0; frame < 10; ++frame) {
        classic.propagate(sceneOf(both, random), 0.04F);
        classic.solve();
    }
    EXPECT_EQ(labelsInScene(classic.segmentation(), kScene), discAt(20));
}

TEST(ClassicPropagator, IsLostOnceTheSubjectHasLeft)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    classic.init(sceneOf(discAt(100), random), discAt(100));
    for (int left = 105; left <= 145; left += 5) {
        classic.propagate(sceneOf(discAt(left), random), 0.04F);
        classic.solve();
    }
    EXPECT_TRUE(classic.segmentation().labels.empty());
    EXPECT_EQ(classic.segmentation().confidence, 0);
}

TEST(ClassicPropagator, KeepsEmptyAndFullSeedsAtAnySizeAndSetting)
{
    Random random;
    for (const ClassicSettings settings :
         {ClassicSettings{}, ClassicSettings{1, 1000}, ClassicSettings{1'000'000, 0}}) {
        ClassicPropagator classic(settings);
        for (const Size size : {Size{1, 1}, Size{40, 1}, Size{1, 40}, Size{2, 2}, Size{33, 17}}) {
            for (const float label : {0.0F, 1.0F}) {
                const PlaneF expected = label > 0 ? PlaneF(size, 1) : PlaneF();
                classic.init(noise(random, size), PlaneF(size, label));
                for (int frame = 0; frame < 3; ++frame) {
                    EXPECT_EQ(classic.segmentation().labels, expected) << size;
                    classic.propagate(noise(random, size), 0.04F);
                    classic.solve();
                }
            }
        }
    }
}

} // namespace
} // namespace mrf::test
