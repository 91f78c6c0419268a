// SPDX-License-Identifier: MIT

#include "network/convolution.h"

#include <cmath>

#include "base/thread_pool.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/convolution.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"
#include "base/vector_array-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// A lane holds either one sum, or a pair of 16-bit numbers.
constexpr hn::CappedTag<int32_t, kChannelBlock> kSums;
using Sums = hn::Vec<decltype(kSums)>;
constexpr ptrdiff_t kLanes = hn::MaxLanes(kSums);
// A tile has two vectors of outputs for each pixel, unless one holds a whole block.
constexpr ptrdiff_t kVectors = kLanes < kChannelBlock ? 2 : 1;
// So many sums and their products fit in AVX2's registers.
constexpr ptrdiff_t kTileSums = 8;
constexpr ptrdiff_t kTilePixels = kTileSums / kVectors;

/// Adds the dot product of each lane's two pairs. Some targets keep a part of it in `rest`.
template <typename Tag, typename Vector = hn::Vec<Tag>>
HWY_INLINE void addProducts([[maybe_unused]] Tag tag, Vector a, Vector b, Vector &sums,
                            [[maybe_unused]] Vector &rest)
{
#if HWY_TARGET == HWY_SCALAR
    const auto low = [](Vector pair) { return hn::ShiftRight<16>(hn::ShiftLeft<16>(pair)); };
    sums = sums + low(a) * low(b) + hn::ShiftRight<16>(a) * hn::ShiftRight<16>(b);
#else
    const hn::Repartition<int16_t, Tag> pairs;
    sums = hn::ReorderWidenMulAccumulate(tag, hn::BitCast(pairs, a), hn::BitCast(pairs, b), sums,
                                         rest);
#endif
}

/// The sums of a group of output channels, for a run of pixels.
class Tile {
public:
    HWY_INLINE Tile() : sums_(hn::Zero(kSums)), rests_(hn::Zero(kSums)) {}

    /// Adds one pair of input channels, whose pixels are `step` samples apart.
    HWY_INLINE void add(const int16_t *input, ptrdiff_t step, const int32_t *weights)
    {
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < kTileSums; ++i) {
            int32_t pair = 0;
            std::memcpy(&pair, input + i / kVectors * step, sizeof pair);
            addProducts(kSums, hn::Set(kSums, pair),
                        hn::LoadU(kSums, weights + i % kVectors * kLanes), sums_[i], rests_[i]);
        }
    }

    HWY_INLINE void storeRectified(const Convolution &layer, int first, int pixels,
                                   int16_t *out) const
    {
        const int bits = layer.weightBits;
        const ptrdiff_t step = layer.outputs;
        const Sums half = hn::Set(kSums, (1 << bits) / 2);
        const int32_t *biases = layer.biases.data() + first;
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < kTileSums; ++i) {
            const ptrdiff_t channel = i % kVectors * kLanes;
            const Sums sum = total(i) + hn::LoadU(kSums, biases + channel) + half;
            if (i / kVectors < pixels)
                storeClamped(hn::ShiftRightSame(sum, bits), out + i / kVectors * step + channel);
        }
    }

private:
    static HWY_INLINE void storeClamped(Sums values, int16_t *out)
    {
        const hn::Rebind<int16_t, decltype(kSums)> narrow;
        hn::StoreU(hn::Max(hn::DemoteTo(narrow, values), hn::Zero(narrow)), narrow, out);
    }

    HWY_INLINE Sums total(ptrdiff_t i) const
    {
        return hn::RearrangeToOddPlusEven(sums_[i], rests_[i]);
    }

    VectorArray<Sums, kTileSums> sums_;
    VectorArray<Sums, kTileSums> rests_;
};

/// Calls accumulate(tile, x, weights) for each tile of one row of the output.
template <typename Accumulate>
HWY_INLINE void forEachTile(const Convolution &layer, int y, Tensor &output, Accumulate accumulate)
{
    const int width = output.size().width;
    for (int first = 0; first < layer.outputs; first += kVectors * kLanes) {
        for (int x = 0; x < width; x += kTilePixels) {
            Tile tile;
            accumulate(tile, x, layer.pairs.data() + first);
            tile.storeRectified(layer, first, width - x, output.at(x, y) + first);
        }
    }
}

/// Quantises one row of two planes, and interleaves them.
void packPairs(const float *first, const float *second, int count, int16_t *out)
{
    const auto fixed = [](const float *in) HWY_ATTR {
        return roundSmall(clamp(load(in) * splat(1 << kFractionBits), -INT16_MAX, INT16_MAX));
    };
    static_assert(std::endian::native == std::endian::little);
    for (ptrdiff_t x = 0; x < count; x += laneCount())
        hn::StoreU(hn::Or(hn::And(fixed(first + x), hn::Set(kInts, UINT16_MAX)),
                          hn::ShiftLeft<16>(fixed(second + x))),
                   kInts, reinterpret_cast<int32_t *>(out + 2 * x));
}

} // namespace

void convolveRow(const Tensor &input, const Convolution &layer, int y, Tensor &output)
{
    const int reach = layer.side / 2;
    const int run = layer.side * layer.inputs; // one row of the kernel is contiguous in the input
    const ptrdiff_t step = ptrdiff_t{layer.stride} * layer.inputs;
    const ptrdiff_t outputs = layer.outputs;
    forEachTile(layer, y, output, [&](Tile &tile, int x, const int32_t *weights) HWY_ATTR {
        for (int row = -reach; row <= reach; ++row) {
            const int16_t *in = input.at(x * layer.stride - reach, y * layer.stride + row);
#pragma GCC unroll 4
            for (const int16_t *end = in + run; in != end; in += 2, weights += outputs)
                tile.add(in, step, weights);
        }
    });
}

void convolvePlanesRow(std::span<const PlaneF> planes, const Convolution &layer, int y,
                       Tensor &output)
{
    const int width = output.size().width;
    Plane<int16_t> pairs({2 * (width + kRowAlignment), (layer.inputs + 1) / 2});
    for (int i = 0; i < layer.inputs; i += 2)
        packPairs(planes[i].row(y), planes[std::min(i + 1, layer.inputs - 1)].row(y), width,
                  pairs.row(i / 2));
    forEachTile(layer, y, output, [&](Tile &tile, ptrdiff_t x, const int32_t *weights) HWY_ATTR {
        for (int pair = 0; pair < pairs.height(); ++pair, weights += layer.outputs)
            tile.add(pairs.row(pair) + 2 * x, 2, weights);
    });
}

void convolveToPlaneRow(const Tensor &input, const Convolution &layer, int y, float *out)
{
    constexpr hn::CappedTag<int32_t, kChannelBlock / 2> kBlock;
    const ptrdiff_t run = ptrdiff_t{3} * layer.inputs / 2; // in pairs
    const ptrdiff_t stride = input.stride();
    const int32_t *weights = layer.pairs.data();
    const int32_t bias = layer.biases[0];
    const float scale = std::ldexp(1.0F, -layer.weightBits - kFractionBits);
    for (int x = 0, width = input.size().width; x < width; ++x) {
        const int16_t *in = input.at(x - 1, y - 1);
        auto sums = hn::Zero(kBlock);
        auto rest = sums;
        for (ptrdiff_t i = 0; i < run; i += hn::MaxLanes(kBlock))
            for (int row = 0; row < 3; ++row)
                addProducts(
                    kBlock,
                    hn::LoadU(kBlock, reinterpret_cast<const int32_t *>(in + row * stride + 2 * i)),
                    hn::LoadU(kBlock, weights + row * run + i), sums, rest);
        sums = hn::SumOfLanes(kBlock, hn::RearrangeToOddPlusEven(sums, rest));
        out[x] = static_cast<float>(hn::GetLane(sums) + bias) * scale;
    }
}

void addUpsampledRow(const Tensor &half, int y, Tensor &total)
{
    constexpr hn::CappedTag<int16_t, kChannelBlock> kSamples;
    const ptrdiff_t channels = total.channels();
    const int16_t *in = half.at(0, y / 2);
    int16_t *out = total.at(0, y);
    for (int x = 0, width = total.size().width; x < width; ++x, out += channels)
        for (ptrdiff_t c = 0; c < channels; c += hn::MaxLanes(kSamples))
            hn::StoreU(hn::SaturatedAdd(hn::LoadU(kSamples, out + c),
                                        hn::LoadU(kSamples, in + x / 2 * channels + c)),
                       kSamples, out + c);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(convolveRow);
HWY_EXPORT(convolvePlanesRow);
HWY_EXPORT(convolveToPlaneRow);
HWY_EXPORT(addUpsampledRow);

namespace {

constexpr int kRowsPerTask = 8;

template <typename Visit>
void forEachRow(int height, Visit visit)
{
    parallelFor((height + kRowsPerTask - 1) / kRowsPerTask, [&](int task) {
        for (int y = task * kRowsPerTask; y < std::min((task + 1) * kRowsPerTask, height); ++y)
            visit(y);
    });
}

} // namespace

Tensor convolve(const Tensor &input, const Convolution &layer)
{
    Tensor output(Roi::covering(input.size(), static_cast<float>(layer.stride)).size,
                  layer.outputs);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolveRow);
    forEachRow(output.size().height, [&](int y) { kernel(input, layer, y, output); });
    return output;
}

Tensor convolve(std::span<const PlaneF> planes, const Convolution &layer)
{
    Tensor output(planes.front().size(), layer.outputs);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolvePlanesRow);
    forEachRow(output.size().height, [&](int y) { kernel(planes, layer, y, output); });
    return output;
}

PlaneF convolveToPlane(const Tensor &input, const Convolution &layer)
{
    PlaneF output(input.size(), 0);
    const auto kernel = HWY_DYNAMIC_DISPATCH(convolveToPlaneRow);
    forEachRow(output.height(), [&](int y) { kernel(input, layer, y, output.row(y)); });
    return output;
}

void addUpsampled(const Tensor &half, Tensor &total)
{
    const auto kernel = HWY_DYNAMIC_DISPATCH(addUpsampledRow);
    forEachRow(total.size().height, [&](int y) { kernel(half, y, total); });
}

} // namespace mrf
#endif
