// SPDX-License-Identifier: MIT

#include <gtest/gtest.h>

#include "propagate/adaptive/adaptive_propagator.h"

namespace mrf::test {
namespace {

/// The message of the std::logic_error that these weights cause, or nothing if they are accepted.
std::string errorWith(const Weights &weights)
{
    try {
        const AdaptivePropagator propagator(UnaryWeights{weights});
        return "";
    } catch (const std::logic_error &error) {
        return error.what();
    }
}

TEST(UnaryWeights, TheFittedOnesMatchTheTerms)
{
    EXPECT_EQ(errorWith(fittedWeights()), "");
}

TEST(UnaryWeights, ATermWithNoWeightIsAnErrorThatNamesIt)
{
    ASSERT_FALSE(fittedWeights().empty());
    for (const auto &[term, weight] : fittedWeights()) {
        Weights weights = fittedWeights();
        weights.erase(term);
        EXPECT_NE(errorWith(weights).find(term), std::string::npos) << term;
    }
}

TEST(UnaryWeights, AWeightWithNoTermIsAnErrorThatNamesIt)
{
    Weights weights = fittedWeights();
    weights["colour.misspelt"] = 1;
    EXPECT_NE(errorWith(weights).find("colour.misspelt"), std::string::npos);
}

} // namespace
} // namespace mrf::test
