// SPDX-License-Identifier: MIT

#include "network/unet.h"

#include "base/thread_pool.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(Network);

constexpr size_t kWeightCount = 116182;

/// As in tools/train/reference.py.
float pattern(int64_t index)
{
    return static_cast<float>((index * index * 7 + index * 13) % 1021 % 129 - 64) / 64;
}

std::vector<float> patternedWeights(size_t count)
{
    std::vector<float> weights(count);
    for (int64_t i = 0; i < std::ssize(weights); ++i)
        weights[i] = pattern(i) / 8;
    return weights;
}

std::vector<PlaneF> patternedInputs(int count, Size size)
{
    std::vector<PlaneF> planes;
    planes.reserve(count);
    for (int c = 0; c < count; ++c)
        planes.push_back(floatsOf(size, [&](int x, int y) {
            return 8 * pattern((c * size.height + y) * size.width + x);
        }));
    return planes;
}

using Input = std::function<double(int x, int y, int channel)>;

constexpr double kUnit = 1.0 / (1 << kFractionBits);

/// One output of a convolution, before the ReLU. `input` gives 0 beyond its border.
double plainConvolution(const ConvolutionShape &layer, const float *weights, const Input &input,
                        int x, int y, int output)
{
    const float *weight = weights + output;
    double total = 0;
    for (int dy = -layer.side / 2; dy <= layer.side / 2; ++dy)
        for (int dx = -layer.side / 2; dx <= layer.side / 2; ++dx)
            for (int c = 0; c < layer.inputs; ++c, weight += layer.outputs)
                total += *weight * input(x * layer.stride + dx, y * layer.stride + dy, c);
    return total + *weight;
}

// These weights and inputs need no rounding, so the results are exact.
TEST_P(Network, ConvolutionsMatchTheirFormula)
{
    const std::vector<float> weights = patternedWeights(5000);
    const auto check = [&](const Tensor &result, const Convolution &layer, const Input &input) {
        for (const int c : {0, layer.outputs - 7, layer.outputs - 1})
            EXPECT_TRUE(matches(
                floatsOf(result.size(), [&](int x, int y) { return result.at(x, y)[c]; }),
                result.size(), [&](int x, int y) {
                    const double exact = plainConvolution(layer, weights.data(), input, x, y, c);
                    return std::floor(std::max(exact, 0.0) / kUnit + 0.5);
                }));
    };
    forEachSize([&](Size size) {
        const std::vector<PlaneF> planes = patternedInputs(3, size);
        const Convolution first({1, 3, 16}, weights.data());
        const Tensor features = convolve(planes, first);
        check(features, first, [&](int x, int y, int c) { return planes[c].at(x, y); });

        const auto padded = [&](int x, int y, int c) {
            const bool outside = x < 0 || y < 0 || x >= size.width || y >= size.height;
            return outside ? 0 : features.at(x, y)[c] * kUnit;
        };
        for (const ConvolutionShape &shape :
             {ConvolutionShape{1, 16, 16}, {3, 16, 16}, {3, 16, 32, 2}}) {
            const Convolution layer(shape, weights.data());
            check(convolve(features, layer), layer, padded);
        }
        const Convolution last({3, 16, 1}, weights.data());
        EXPECT_TRUE(matches(
            convolveToPlane(features, last), size,
            [&](int x, int y) { return plainConvolution(last, weights.data(), padded, x, y, 0); },
            1e-5));
    });
}

TEST_P(Network, LargeValuesSaturateAndDoNotWrap)
{
    const std::vector<PlaneF> planes(3, PlaneF({5, 5}, 1000));
    for (const float weight : {0.4F, 3.0F, 50.0F}) {
        const std::vector<float> positive(5000, weight);
        const std::vector<float> negative(5000, -weight);
        const Tensor features = convolve(planes, Convolution({1, 3, 16}, positive.data()));
        Tensor next = convolve(features, Convolution({3, 16, 16}, positive.data()));
        addUpsampled(features, next);
        EXPECT_EQ(features.at(2, 2)[0], INT16_MAX);
        EXPECT_EQ(next.at(2, 2)[15], INT16_MAX);
        EXPECT_EQ(convolve(features, Convolution({3, 16, 16}, negative.data())).at(2, 2)[0], 0);
    }
}

TEST_P(Network, GivesWhatPyTorchGives)
{
    // Printed by tools/train/reference.py.
    constexpr std::array kFull{0.01756F,  -0.63092F, 1.14417F,  0.30991F, 0.15802F, -0.41672F,
                               -0.75447F, 0.51606F,  -0.91336F, 0.50205F, 0.01944F, -0.60671F};
    constexpr std::array kHalf{0.03071F, 0.09163F, 0.16681F, 0.13880F, 0.09028F, 0.09221F};
    const std::vector<float> weights = patternedWeights(kWeightCount);
    const auto [full, half] = UNet(3, weights)(patternedInputs(3, {37, 21}));
    const float *expected = kFull.data();
    for (const int y : {0, 9, 20})
        for (const int x : {0, 7, 18, 36})
            EXPECT_NEAR(full.at(x, y), *expected++, kUnit) << x << ',' << y;
    expected = kHalf.data();
    for (const int y : {0, 10})
        for (const int x : {0, 7, 18})
            EXPECT_NEAR(half.at(x, y), *expected++, kUnit) << x << ',' << y;
}

TEST_P(Network, IsIdenticalAtAnyThreadCount)
{
    const std::vector<float> weights = patternedWeights(kWeightCount);
    const UNet network(3, weights);
    const std::vector<PlaneF> inputs = patternedInputs(3, {67, 45});
    const UNet::Outputs alone = network(inputs);
    ThreadPool pool;
    pool.resize(3);
    const ThreadPool::Scope scope(pool);
    const UNet::Outputs shared = network(inputs);
    EXPECT_TRUE(shared.full == alone.full);
    EXPECT_TRUE(shared.half == alone.half);
}

} // namespace
} // namespace mrf::test
