// SPDX-License-Identifier: MIT

// Included once per Highway target, hence the toggling guard.
#if defined(MRF_NETWORK_TILE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MRF_NETWORK_TILE_INL_H
#undef MRF_NETWORK_TILE_INL_H
#else
#define MRF_NETWORK_TILE_INL_H
#endif

#include <hwy/highway.h>

#include "base/vector_array-inl.h"
#include "network/tensor.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kChannelBlock> kChannels;
using Vector = hn::Vec<decltype(kChannels)>;
constexpr int kLanes = hn::MaxLanes(kChannels);
// Kernels work on two vectors of channels at a time, unless one holds a whole block.
constexpr int kVectors = kLanes < kChannelBlock ? 2 : 1;
constexpr int kGroupChannels = kVectors * kLanes;
// Enough sums to hide the latency of an addition, and few enough to stay in registers.
constexpr int kTilePixels = kVectors == 2 ? 6 : 8;

/// The sums of one group of channels, for `kPixels` pixels.
template <int kPixels>
class Sums {
public:
    HWY_INLINE Sums() : sums_(hn::Zero(kChannels)) {}

    HWY_INLINE explicit Sums(const float *biases) : Sums()
    {
#pragma GCC unroll 12
        for (int i = 0; i < kCount; ++i)
            sums_[i] = vectorOf(biases, i);
    }

    /// Adds one input channel to all sums. Its pixels are `step` floats apart.
    HWY_INLINE void add(const float *input, ptrdiff_t step, const float *weights)
    {
#pragma GCC unroll 12
        for (int i = 0; i < kCount; ++i)
            sums_[i] = hn::MulAdd(hn::Set(kChannels, input[i / kVectors * step]),
                                  vectorOf(weights, i), sums_[i]);
    }

    /// Adds each input channel of one pixel to its own sum.
    HWY_INLINE void addDepthwise(const float *input, const float *weights)
    {
        static_assert(kPixels == 1);
#pragma GCC unroll 2
        for (int i = 0; i < kCount; ++i)
            sums_[i] = hn::MulAdd(vectorOf(input, i), vectorOf(weights, i), sums_[i]);
    }

    /// Calls finish(sum, pixel, channel) for each vector.
    template <typename Finish>
    HWY_INLINE void forEachSum(Finish finish) const
    {
#pragma GCC unroll 12
        for (int i = 0; i < kCount; ++i)
            finish(sums_[i], i / kVectors, i % kVectors * kLanes);
    }

private:
    static constexpr int kCount = kPixels * kVectors;

    static HWY_INLINE Vector vectorOf(const float *group, int sum)
    {
        return hn::LoadU(kChannels, group + ptrdiff_t{sum % kVectors} * kLanes);
    }

    VectorArray<Vector, kCount> sums_;
};

using Tile = Sums<kTilePixels>;

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
