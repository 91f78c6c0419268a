// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "propagate/adaptive/adaptive_propagator.h"

namespace mrf::test {
namespace {

TEST(NetworkWeights, TheTrainedOnesMatchTheTermsAndFitTheirBudget)
{
    EXPECT_EQ(unaryWeights().terms, joinTerms(SubjectTrack::terms()));
    EXPECT_LE(unaryWeights().values.size_bytes(), 500'000U);
    EXPECT_NO_THROW(AdaptivePropagator());
}

TEST(NetworkWeights, ATermWithNoWeightOrAWeightWithNoTermIsAnError)
{
    const auto [terms, values] = unaryWeights();
    const std::string fewer(terms.substr(terms.find(' ') + 1));
    const std::string more = std::string(terms) + " colour.other";
    EXPECT_THROW(AdaptivePropagator({fewer, values}), std::logic_error);
    EXPECT_THROW(AdaptivePropagator({more, values}), std::logic_error);
    EXPECT_THROW(AdaptivePropagator({terms, values.subspan(1)}), std::logic_error);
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
