// SPDX-License-Identifier: MIT

// The colour mixture, the initial energy, and the method as a whole.

#include <numbers>

#include "cut_oracle.h"
#include "disc_frames.h"
#include "image/arithmetic.h"
#include "propagate/classic/classic_propagator.h"
#include "propagate/classic/initial_energy.h"
#include "propagate/classic/mixture.h"
#include "propagate/classic/slic.h"

namespace mrf::test {
namespace {

constexpr ClassicSettings kFewRegions{.superpixels = 200};

TEST(Mixture, FindsTheDensityOfTwoCorrelatedGaussians)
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

TEST(InitialEnergy, FavoursTheSeedAndItsColoursAndIsCheapToCutAtContrast)
{
    Random random;
    const PlaneF subject = discAt(60);
    const Image3U8 image = imageOf(subject, random);
    const Superpixels regions = findSuperpixels(image, 200);
    const RegionEnergy energy = initialEnergy(image, regions, subject);
    const PlaneF fraction = meanPerRegion(regions, subject);
    for (int region = 0; region < regions.count(); ++region) {
        // Colour agrees with the seed here, so it adds to the seed's own terms.
        const float unary = valueOf(energy.unary, region);
        EXPECT_TRUE(valueOf(regions.area, region) == 0 ||
                    (valueOf(fraction, region) > 0.5F ? unary > kSubjectUnary : unary < -1));
    }
    float maxOnBoundary = 0;
    float minElsewhere = INFINITY;
    for (const RegionEdge &edge : energy.edges) {
        if (std::abs(valueOf(fraction, edge.from) - valueOf(fraction, edge.to)) > 0.5F)
            maxOnBoundary = std::max(maxOnBoundary, edge.capacity);
        else
            minElsewhere = std::min(minElsewhere, edge.capacity);
    }
    EXPECT_LT(10 * maxOnBoundary, minElsewhere);
}

PlaneF labelsInFrame(const Segmentation &result, Size working)
{
    PlaneF labels(working, 0);
    paste(result.labels, result.view.left, result.view.top, labels);
    return labels;
}

TEST(ClassicPropagator, TracksASubjectWithExactWarmCuts)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    classic.init(imageOf(discAt(20), random), discAt(20));
    EXPECT_EQ(classic.segmentation().labels, discAt(20));
    for (int left = 24; left <= 100; left += 4) {
        const PlaneF truth = discAt(left);
        classic.propagate(imageOf(truth, random), 0.04F);
        const Graph graph = classic.graph();
        classic.solve();

        const PlaneF labels = labelsInFrame(classic.segmentation(), kDiscImage);
        EXPECT_LT(sum(absDifference(labels, truth)), 0.02F * sum(truth)) << left;
        EXPECT_GT(classic.segmentation().confidence, 0.9F);
        const PlaneF owners = regionOfEachPixel(classic.regions());
        const Labels cold = OracleCut(graph).labels;
        EXPECT_TRUE(matches(labels, kDiscImage, [&](int x, int y) {
            return cold[static_cast<size_t>(owners.at(x, y))];
        }));
    }
}

TEST(ClassicPropagator, LeavesLessFlowToFindThanAColdStart)
{
    // Only a faint outline has a significant capacity.
    Random random;
    const auto imageAt = [&](int left) {
        const PlaneU8 grey(kDiscImage, 128);
        return Image3U8{
            toBytes(discAt(left) * 14.0F + random.floats(kDiscImage, 60, 64) +
                    floatsOf(kDiscImage, [](int /*x*/, int y) { return y < 20 ? 120 : 0; })),
            grey, grey};
    };
    ClassicPropagator classic(kFewRegions);
    classic.init(imageAt(50), discAt(50));
    for (int left = 52; left < 60; left += 2) {
        classic.propagate(imageAt(left), 0.04F);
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

TEST(ClassicPropagator, LeavesOutADistantIdenticalDistractor)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    const PlaneF both = discAt(20) + discAt(100);
    classic.init(imageOf(both, random), discAt(20));
    for (int frame = 0; frame < 10; ++frame) {
        classic.propagate(imageOf(both, random), 0.04F);
        classic.solve();
    }
    EXPECT_EQ(labelsInFrame(classic.segmentation(), kDiscImage), discAt(20));
}

TEST(ClassicPropagator, IsLostOnceTheSubjectHasLeft)
{
    Random random;
    ClassicPropagator classic(kFewRegions);
    classic.init(imageOf(discAt(100), random), discAt(100));
    for (int left = 105; left <= 145; left += 5) {
        classic.propagate(imageOf(discAt(left), random), 0.04F);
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
