// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "image/arithmetic.h"
#include "propagate/adaptive/adaptive_propagator.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

TEST(NetworkWeights, TheTrainedOnesMatchTheTermsAndFitTheirBudget)
{
    for (const NetworkWeights &weights : {unaryWeights(), callerWeights()}) {
        EXPECT_EQ(weights.terms, joinTerms(SubjectTrack::terms()));
        EXPECT_LE(weights.values.size_bytes(), 500'000U);
    }
    EXPECT_NO_THROW(AdaptivePropagator());
}

TEST(NetworkWeights, ATermWithNoWeightOrAWeightWithNoTermIsAnError)
{
    const auto [terms, values] = unaryWeights();
    const std::string fewer(terms.substr(terms.find(' ') + 1));
    const std::string more = std::string(terms) + " colour.other";
    EXPECT_THROW(AdaptivePropagator({.general = {fewer, values}}), std::logic_error);
    EXPECT_THROW(AdaptivePropagator({.caller = {more, values}}), std::logic_error);
    EXPECT_THROW(AdaptivePropagator({.general = {terms, values.subspan(1)}}), std::logic_error);
}

TEST(NetworkWeights, TheCallersAreUsedOnlyUnderThePersonModelsGuide)
{
    // The last weight is the bias of the logit, so these mark nothing.
    std::vector<float> blind(callerWeights().values.begin(), callerWeights().values.end());
    blind.back() = -100;
    SyntheticScene scene;
    scene.render({{{{100, 68}}}});
    const PlaneF mask = toFloats(scene.truth()) / 255.0F;
    const auto isKept = [&](std::optional<GuideSource> source) {
        AdaptivePropagator propagator({.caller = {callerWeights().terms, blind}});
        propagator.init(0, scene.frame(), mask);
        if (source)
            propagator.guide(0, mask, *source);
        propagator.propagate(1, scene.frame(), SyntheticScene::kPeriod);
        propagator.addUnaries();
        propagator.solve();
        return !propagator.segmentation(0).labels.empty();
    };
    EXPECT_TRUE(isKept(std::nullopt));
    EXPECT_TRUE(isKept(GuideSource::Other));
    EXPECT_FALSE(isKept(GuideSource::PersonModel));
}

TEST(NetworkInputs, AnUndeclaredTermIsAnErrorAndAnUnsetOneIsZero)
{
    const std::vector<std::string> names{"a", "b"};
    NetworkInputs inputs(names);
    EXPECT_THROW(inputs.set("c", PlaneF({2, 2}, 1)), std::logic_error);
    inputs.set("b", PlaneF({2, 2}, 9));
    const std::vector<PlaneF> planes = std::move(inputs).take({2, 2});
    EXPECT_TRUE(planes[0] == PlaneF({2, 2}, 0));
    EXPECT_TRUE(planes[1] == PlaneF({2, 2}, NetworkInputs::kLimit));
}

} // namespace
} // namespace mrf::test
