// SPDX-License-Identifier: MIT

#include "network/mobile_layers.h"

#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(MobileLayers);

using Input = std::function<double(int x, int y, int channel)>;

constexpr std::array kSizes{Size{1, 1}, Size{2, 2}, Size{7, 5}, Size{13, 6}};

FeatureMap randomMap(Random &random, Size size, int channels)
{
    return {size, random.floats({channels, size.area()}, -3, 3)};
}

/// Zero beyond the border.
Input samplesOf(const FeatureMap &map)
{
    return [&map](int x, int y, int c) {
        const bool outside = x < 0 || y < 0 || x >= map.size.width || y >= map.size.height;
        return outside ? 0 : map.samples.at(c, y * map.size.width + x);
    };
}

testing::AssertionResult matchesMap(const FeatureMap &map, Size size, int channels,
                                    const Input &expected)
{
    if (map.size != size)
        return testing::AssertionFailure() << "the size is " << map.size;
    return matches(
        map.samples, {channels, size.area()},
        [&](int c, int pixel) { return expected(pixel % size.width, pixel / size.width, c); },
        1e-4);
}

/// With no `inputs`, the convolution is depthwise.
Input plainConvolution(const MobileConvolution &layer, const Input &input, int inputs)
{
    return [=](int x, int y, int output) {
        double total = layer.weights.at(output, layer.weights.height() - 1);
        for (int tap = 0; tap + 1 < layer.weights.height(); ++tap)
            total += layer.weights.at(output, tap) *
                     input(x * layer.stride - layer.padding.left + tap % layer.side,
                           y * layer.stride - layer.padding.top + tap / layer.side % layer.side,
                           inputs > 0 ? tap / (layer.side * layer.side) : output);
        if (layer.activation == Activation::HardSwish)
            return total * std::clamp(total + 3, 0.0, 6.0) / 6;
        return layer.activation == Activation::Relu ? std::max(total, 0.0) : total;
    };
}

TEST_P(MobileLayers, ConvolutionsMatchTheirFormula)
{
    Random random;
    for (int round = 0; round < 40; ++round) {
        const Size size = kSizes[round % kSizes.size()];
        const int channels = random.integer(1, 35);
        const int side = 2 * random.integer(0, 2) + 1;
        const int before = random.integer(0, side - 1);
        const auto activation = static_cast<Activation>(round % 3);
        const FeatureMap map = randomMap(random, size, channels);

        const MobileConvolution pointwise{
            1, 1, {}, random.floats({20, channels + 1}, -1, 1), activation};
        EXPECT_TRUE(matchesMap(convolvePointwise(map, pointwise), size, 20,
                               plainConvolution(pointwise, samplesOf(map), channels)));

        MobileConvolution layer{side,
                                random.integer(1, 2),
                                {before, side / 2, side - 1 - before, side / 2},
                                random.floats({channels, side * side + 1}, -1, 1),
                                activation};
        const Size result = Roi::covering(size, static_cast<float>(layer.stride)).size;
        EXPECT_TRUE(matchesMap(convolveDepthwise(map, layer), result, channels,
                               plainConvolution(layer, samplesOf(map), 0)));

        const FeatureMap colours = randomMap(random, size, 3);
        Image3F image;
        for (int c = 0; c < 3; ++c)
            image[c] = floatsOf(size, [&](int x, int y) { return samplesOf(colours)(x, y, c); });
        layer.weights = random.floats({channels, 3 * side * side + 1}, -1, 1);
        EXPECT_TRUE(matchesMap(convolveImage(image, layer), result, channels,
                               plainConvolution(layer, samplesOf(colours), 3)));
    }
}

TEST_P(MobileLayers, PoolingScalingAndResizingMatchTheirFormulas)
{
    Random random;
    for (const Size size : kSizes) {
        const FeatureMap map = randomMap(random, size, 19);
        const Input at = samplesOf(map);
        const auto channel = [&](int c) { return [&at, c](int x, int y) { return at(x, y, c); }; };
        const FeatureMap means = globalAverage(map);
        EXPECT_TRUE(matchesMap(means, {1, 1}, 19, [&](int, int, int c) {
            return sumOver(size, channel(c)) / size.area();
        }));
        EXPECT_TRUE(matchesMap(scaleChannels(map, means), size, 19, [&](int x, int y, int c) {
            return at(x, y, c) * means.samples.at(c, 0);
        }));
        const Size doubled{2 * size.width, 2 * size.height};
        EXPECT_TRUE(matchesMap(doubleSize(map), doubled, 19, [&](int x, int y, int c) {
            return bilinearAt(floatsOf(size, channel(c)), x / 2.0 - 0.25, y / 2.0 - 0.25);
        }));
        EXPECT_TRUE(matches(depthToSpace(map), doubled,
                            [&](int x, int y) { return at(x / 2, y / 2, y % 2 * 2 + x % 2); }));
    }
}

TEST_P(MobileLayers, TheSigmoidIsAccurateOverItsRange)
{
    const PlaneF logits = floatsOf({401, 1}, [](int x, int) { return (x - 200) / 2.0; });
    EXPECT_TRUE(matches(
        sigmoid(logits), logits.size(),
        [&](int x, int y) { return 1 / (1 + std::exp(-double{logits.at(x, y)})); }, 1e-4));
}

} // namespace
} // namespace mrf::test
