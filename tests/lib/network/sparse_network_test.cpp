// SPDX-License-Identifier: MIT

#include "network/sparse_network.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(SparseConvolution);

constexpr int kWeightCount = 2208; // four blocks

/// As in tools/train/reference.py.
float pattern(int64_t index)
{
    return static_cast<float>((index * index * 7 + index * 13) % 1021 % 129 - 64) / 64;
}

std::vector<float> patternWeights()
{
    std::vector<float> weights(kWeightCount);
    for (int i = 0; i < kWeightCount; ++i)
        weights[i] = pattern(i) / 2;
    return weights;
}

TEST_P(SparseConvolution, PackingAndUnpackingTouchOnlyTheActivePixels)
{
    Random random;
    forEachSize([&](Size size) {
        const PlaneF mask = random.mask(size, 0.3F);
        const PlaneF values = random.floats(size, 1, 2);
        const ActivePixels active(toBytes(mask));
        EXPECT_EQ(active.count() - 1, sum(mask));
        PlaneF result(size, 0);
        active.unpack(active.pack(values), result);
        EXPECT_TRUE(result == values * mask);
    });
}

TEST_P(SparseConvolution, TheBlurIsADenseOneThatIsMaskedAfterEachPass)
{
    Random random;
    const std::array dilations{1, 8, 2};
    forEachSize([&](Size size) {
        const PlaneF mask = random.mask(size, 0.7F);
        const ActivePixels active(toBytes(mask));
        PlaneF dense = random.floats(size, -1, 1) * mask;
        const std::array planes{PlaneF(active.packedSize(), 1), active.pack(dense)};
        for (const int dilation : dilations) {
            dense = floatsOf(size, [&](int x, int y) {
                return mask.at(x, y) * sumOver({3, 3}, [&](int column, int row) {
                           const int u = x + (column - 1) * dilation;
                           const int v = y + (row - 1) * dilation;
                           const bool inside =
                               u >= 0 && v >= 0 && u < size.width && v < size.height;
                           return inside ? dense.at(u, v) * (column == 1 ? 1 : 0.3) *
                                               (row == 1 ? 1 : 0.3)
                                         : 0;
                       });
            });
        }
        PlaneF result(size, 0);
        active.unpack(sparseBlur(active, planes, dilations, 0.3F)[1], result);
        EXPECT_TRUE(matches(
            result, size, [&](int x, int y) { return dense.at(x, y); }, 1e-5));
    });
}

TEST_P(SparseConvolution, TheNetworkGivesWhatPyTorchGives)
{
    constexpr Size kSize{37, 21};
    constexpr std::array kExpected{0.14966F, -0.14706F, 3.84313F, 0.04888F, 1.43357F,
                                   2.04376F, -0.70423F, 1.72258F, 1.33503F};
    const ActivePixels active(
        toBytes(floatsOf(kSize, [](int x, int y) { return pattern(y * kSize.width + x) > -0.5; })));
    std::vector<PlaneF> inputs;
    inputs.reserve(kSparseChannels);
    for (int c = 0; c < kSparseChannels; ++c)
        inputs.push_back(floatsOf(active.packedSize(), [&](int x, int /*y*/) {
            return pattern(c * active.count() + x);
        }));
    const std::vector<float> weights = patternWeights();
    const std::vector<PlaneF> outputs = SparseNetwork(weights)(active, inputs, kSparseChannels);
    size_t index = 0;
    for (const int pixel : {1, 200, active.count() - 1})
        for (const size_t c : {0, 5, 15})
            EXPECT_NEAR(outputs[c].at(pixel, 0), kExpected[index++], 1e-3);
}

TEST_P(SparseConvolution, TheNetworkIsTheSameOnAnyNumberOfThreads)
{
    Random random;
    const ActivePixels active(toBytes(random.mask({90, 70}, 0.6F)));
    const std::array inputs{random.floats(active.packedSize(), -1, 1)};
    const std::vector<float> weights = patternWeights();
    const std::vector<PlaneF> alone = SparseNetwork(weights)(active, inputs, 3);
    ThreadPool threadPool;
    threadPool.resize(3);
    const ThreadPool::Scope scope(threadPool);
    EXPECT_TRUE(SparseNetwork(weights)(active, inputs, 3) == alone);
}

TEST(SparseNetwork, RefusesWeightsThatMakeNoWholeLayers)
{
    const std::vector<float> weights(kWeightCount + 1);
    EXPECT_THROW(SparseNetwork{weights}, std::logic_error);
}

} // namespace
} // namespace mrf::test
