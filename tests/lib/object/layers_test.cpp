// SPDX-License-Identifier: MIT

#include "object/sam/layers.h"

#include "support.h"

namespace mrf::test {
namespace {

using sam::Activation;
using sam::Precision;

MRF_PER_TARGET_SUITE(ObjectLayers);

double activated(double value, Activation activation)
{
    if (activation == Activation::Gelu)
        return value * std::erfc(-value / std::sqrt(2.0)) / 2;
    return activation == Activation::Relu ? std::max(value, 0.0) : value;
}

TEST_P(ObjectLayers, ALinearLayerMatchesItsFormulaInEitherPrecision)
{
    Random random;
    for (const Size size : {Size{5, 1}, Size{33, 17}, Size{96, 301}}) {
        const PlaneF weights = random.floats({size.width, 21}, -0.3F, 0.3F);
        const PlaneF biases = random.floats({21, 1}, -1, 1);
        const PlaneF in = random.floats(size, -2, 3);
        const sam::Linear layer(weights, biases);
        for (const Activation activation : {Activation::None, Activation::Relu, Activation::Gelu}) {
            const auto expected = [&](int output, int token) {
                const auto term = [&](int i, int /*y*/) {
                    return in.at(i, token) * weights.at(i, output);
                };
                return activated(sumOver({size.width, 1}, term) + biases.at(output, 0), activation);
            };
            EXPECT_TRUE(matches(layer(in, activation), {21, size.height}, expected, 5e-4));
            EXPECT_TRUE(matches(layer(in, activation, Precision::Quantised), {21, size.height},
                                expected, 0.15));
        }
    }
}

TEST_P(ObjectLayers, AttentionMatchesItsFormula)
{
    Random random;
    const PlaneF queries = random.floats({18, 7}, -2, 2);
    const PlaneF keys = random.floats({18, 37}, -2, 2);
    const PlaneF values = random.floats({10, 37}, -1, 1);
    const auto expected = [&](int channel, int query) {
        const int first = channel / 5 * 9;
        const auto weight = [&](int key, int /*y*/) {
            const auto term = [&](int i, int /*y*/) {
                return queries.at(first + i, query) * keys.at(first + i, key);
            };
            return std::exp(sumOver({9, 1}, term) / 3);
        };
        return sumOver({37, 1},
                       [&](int key, int y) { return weight(key, y) * values.at(channel, key); }) /
               sumOver({37, 1}, weight);
    };
    EXPECT_TRUE(matches(sam::attend(queries, keys, values, 2), {10, 7}, expected, 1e-3));
}

TEST_P(ObjectLayers, ARowIsNormalisedWhateverItsPaddingHolds)
{
    Random random;
    for (const int count : {3, 16, 37}) {
        const PlaneF rows = random.floats({count, 3}, -4, 9);
        const double mean =
            sumOver({count, 1}, [&](int x, int y) { return rows.at(x, y); }) / count;
        const double variance =
            sumOver({count, 1}, [&](int x, int y) { return std::pow(rows.at(x, y) - mean, 2); }) /
            count;
        PlaneF out({count, 1});
        sam::normaliseRow(rows.row(0), rows.row(1), rows.row(2), 0.1F, count, out.data());
        const auto expected = [&](int x, int /*y*/) {
            return (rows.at(x, 0) - mean) / std::sqrt(variance + 0.1) * rows.at(x, 1) +
                   rows.at(x, 2);
        };
        EXPECT_TRUE(matches(out, out.size(), expected, 1e-4));
    }
}

} // namespace
} // namespace mrf::test
