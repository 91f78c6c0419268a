// SPDX-License-Identifier: MIT

#include "regression.h"

#include <gtest/gtest.h>

namespace mrf::bench {
namespace {

/// Examples whose label is the logistic function of correlated terms with these coefficients.
ExampleSet examplesOf(const Weights &truth)
{
    std::mt19937 random(1);
    std::normal_distribution<float> normal;
    ExampleSet set;
    for (int i = 0; i < 5000; ++i) {
        const float common = normal(random);
        Example example{{}, normal(random), 0, 1};
        float logits = example.start;
        for (const auto &[name, weight] : truth)
            logits += weight * (example.terms[set.indexOf(name)] = common + normal(random));
        example.truth = 1 / (1 + std::exp(-logits));
        set.examples.push_back(example);
    }
    return set;
}

TEST(Regression, FindsTheCoefficientsAndLeavesFixedOnesAlone)
{
    const ExampleSet set =
        examplesOf({{"a.one", 0.5F}, {"distractor.near", 0.3F}, {"z.two", -0.8F}});
    const Weights found =
        regress(set, {{"a.one", 0.3F}, {"distractor.near", 0.3F}, {"z.two", -0.5F}});
    EXPECT_NEAR(found.at("a.one"), 0.5F, 0.03F);
    EXPECT_NEAR(found.at("z.two"), -0.8F, 0.03F);
    EXPECT_EQ(found.at("distractor.near"), 0.3F);
}

TEST(Regression, CompensatesForAnAblatedCue)
{
    const Weights truth{{"a.one", 0.5F}, {"b.two", 0.5F}};
    const Weights found = regress(examplesOf(truth), truth, "a");
    EXPECT_EQ(found.at("a.one"), 0);
    EXPECT_GT(found.at("b.two"), 0.65F);
}

} // namespace
} // namespace mrf::bench
