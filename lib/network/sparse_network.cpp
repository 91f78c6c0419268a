// SPDX-License-Identifier: MIT

#include "network/sparse_network.h"

#include <stdexcept>

#include "base/thread_pool.h"
#include "image/filters.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/sparse_network.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "network/tile-inl.h"

// Features are planes with a row of kSparseChannels samples for each pixel's number.

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

/// Writes the rows from `begin` to `end` consecutively to `out`.
void depthwiseKernel(const ActivePixels &active, const PlaneF &features, int dilation,
                     const float *weights, int begin, int end, float *out)
{
    // Locals, since the compiler must assume that a store changes anything else.
    const ptrdiff_t stride = active.stride();
    const int32_t *origin = active.numberAt({0, 0});
    const ActivePixels::Pixel *pixels = active.pixels().data();
    const float *in = features.data();
    for (int pixel = begin; pixel < end; ++pixel, out += kSparseChannels) {
        const int32_t *centre = origin + pixels[pixel].y * stride + pixels[pixel].x;
        for (int first = 0; first < kSparseChannels; first += kGroupChannels) {
            Sums<1> sums;
#pragma GCC unroll 9
            for (int tap = 0; tap < 9; ++tap) {
                const ptrdiff_t number =
                    centre[(tap / 3 - 1) * dilation * stride + (tap % 3 - 1) * dilation];
                sums.addDepthwise(in + number * kSparseChannels + first,
                                  weights + tap * kSparseChannels + first);
            }
            sums.forEachSum([&](Vector sum, int /*pixel*/, int channel)
                                HWY_ATTR { hn::StoreU(sum, kChannels, out + first + channel); });
        }
    }
}

/// A 1x1 convolution of whole tiles. `residual` may be null, and `floor` is 0 for a ReLU.
void pointwiseKernel(const float *in, const float *weights, float floor, const float *residual,
                     int count, float *out)
{
    const float *biases = weights + kSparseChannels * kSparseChannels;
    for (int first = 0; first < kSparseChannels; first += kGroupChannels) {
        for (ptrdiff_t at = 0; at < ptrdiff_t{count} * kSparseChannels;
             at += kTilePixels * kSparseChannels) {
            Tile tile(biases + first);
            for (int input = 0; input < kSparseChannels; ++input)
                tile.add(in + at + input, kSparseChannels,
                         weights + input * kSparseChannels + first);
            tile.forEachSum([&](Vector sum, int pixel, int channel) HWY_ATTR {
                const ptrdiff_t to = at + pixel * kSparseChannels + first + channel;
                sum = hn::Max(sum, hn::Set(kChannels, floor));
                if (residual)
                    sum = sum + hn::LoadU(kChannels, residual + to);
                hn::StoreU(sum, kChannels, out + to);
            });
        }
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(depthwiseKernel);
HWY_EXPORT(pointwiseKernel);

namespace {

static_assert(kSparseChannels == kRowAlignment, "the rows of features must have no padding");

constexpr size_t kPointwiseWeights = size_t{kSparseChannels + 1} * kSparseChannels;
constexpr size_t kDepthwiseWeights = size_t{9} * kSparseChannels;
constexpr size_t kBlockWeights = kDepthwiseWeights + kPointwiseWeights;
constexpr std::array kDilations{1, 2, 4};
// A run is whole tiles, and stays in the first-level cache between the two halves of a block.
constexpr int kRunPixels = 96;
constexpr int kRunsPerTask = 12;

Size featuresOf(const ActivePixels &active)
{
    return {kSparseChannels, (active.count() + kRunPixels - 1) / kRunPixels * kRunPixels};
}

PlaneF interleave(const ActivePixels &active, std::span<const PlaneF> planes)
{
    PlaneF rows({featuresOf(active).height, kSparseChannels});
    for (size_t c = 0; c < kSparseChannels; ++c) {
        float *row = rows.row(static_cast<int>(c));
        float *rest = c < planes.size() ? std::copy_n(planes[c].data(), active.count(), row) : row;
        std::fill(rest, row + rows.width(), 0.0F);
        row[0] = 0;
    }
    return transpose(rows);
}

std::vector<PlaneF> deinterleave(const ActivePixels &active, const PlaneF &features, size_t count)
{
    const PlaneF rows = transpose(features);
    std::vector<PlaneF> planes;
    planes.reserve(count);
    for (int c = 0; planes.size() < count; ++c)
        planes.push_back(crop(rows, Box::of(active.packedSize()).moved(0, c)));
    return planes;
}

/// Calls layer(begin, end, out) for each run of pixels. It may write on to the end of a tile.
template <typename Layer>
PlaneF applyLayer(const ActivePixels &active, Layer layer)
{
    constexpr int kTaskPixels = kRunPixels * kRunsPerTask;
    PlaneF features(featuresOf(active));
    parallelFor((active.count() + kTaskPixels - 1) / kTaskPixels, [&](int task) {
        const int end = std::min((task + 1) * kTaskPixels, active.count());
        for (int begin = task * kTaskPixels; begin < end; begin += kRunPixels)
            layer(begin, std::min(begin + kRunPixels, end), features.row(begin));
    });
    std::fill_n(features.row(0), kSparseChannels, 0.0F);
    return features;
}

} // namespace

std::vector<PlaneF> sparseBlur(const ActivePixels &active, std::span<const PlaneF> planes,
                               std::span<const int> dilations, float side)
{
    std::array<float, kDepthwiseWeights> weights{};
    for (size_t i = 0; i < weights.size(); ++i) {
        const size_t tap = i / kSparseChannels;
        weights[i] = (tap / 3 == 1 ? 1 : side) * (tap % 3 == 1 ? 1 : side);
    }
    const auto depthwise = HWY_DYNAMIC_DISPATCH(depthwiseKernel);
    PlaneF features = interleave(active, planes);
    for (const int dilation : dilations)
        features = applyLayer(active, [&](int begin, int end, float *out) {
            depthwise(active, features, dilation, weights.data(), begin, end, out);
        });
    return deinterleave(active, features, planes.size());
}

SparseNetwork::SparseNetwork(std::span<const float> weights) : weights_(weights)
{
    if (weights.size() < 2 * kPointwiseWeights ||
        (weights.size() - 2 * kPointwiseWeights) % kBlockWeights != 0)
        throw std::logic_error("the sparse network's weights do not fit its layers");
}

std::vector<PlaneF> SparseNetwork::operator()(const ActivePixels &active,
                                              std::span<const PlaneF> inputs, int outputs) const
{
    const auto depthwise = HWY_DYNAMIC_DISPATCH(depthwiseKernel);
    const auto pointwise = HWY_DYNAMIC_DISPATCH(pointwiseKernel);
    const auto project = [&](const PlaneF &features, const float *weights, float floor) {
        return applyLayer(active, [&](int begin, int end, float *out) {
            pointwise(features.row(begin), weights, floor, nullptr, end - begin, out);
        });
    };
    const float *weights = weights_.data() + kPointwiseWeights;
    const float *last = weights_.last(kPointwiseWeights).data();
    PlaneF features = project(interleave(active, inputs), weights_.data(), 0);
    for (size_t block = 0; weights != last; ++block, weights += kBlockWeights) {
        features = applyLayer(active, [&](int begin, int end, float *out) {
            // NOLINTNEXTLINE(*-member-init): clearing it all would cost as much as filling it
            std::array<float, size_t{kRunPixels} * kSparseChannels> run;
            std::fill(run.begin() + ptrdiff_t{end - begin} * kSparseChannels, run.end(), 0.0F);
            depthwise(active, features, kDilations[block % kDilations.size()], weights, begin, end,
                      run.data());
            pointwise(run.data(), weights + kDepthwiseWeights, 0, features.row(begin), end - begin,
                      out);
        });
    }
    return deinterleave(active, project(features, last, std::numeric_limits<float>::lowest()),
                        outputs);
}

} // namespace mrf
#endif
