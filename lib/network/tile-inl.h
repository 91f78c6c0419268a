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

constexpr hn::CappedTag<float, kChannelBlock / 2> kHalfBlock;
using Vector = hn::Vec<decltype(kHalfBlock)>;
// With two vectors of outputs each, so many pixels fill AVX2's sixteen registers.
constexpr int kTilePixels = 6;

/// The sums of two vectors of output channels, for a run of pixels.
class Tile {
public:
    HWY_INLINE explicit Tile(const float *biases)
        : low_(hn::LoadU(kHalfBlock, biases)),
          high_(hn::LoadU(kHalfBlock, biases + hn::Lanes(kHalfBlock)))
    {
    }

    /// Adds one input channel, whose pixels are `step` floats apart.
    HWY_INLINE void add(const float *input, ptrdiff_t step, const float *weights)
    {
        const Vector low = hn::LoadU(kHalfBlock, weights);
        const Vector high = hn::LoadU(kHalfBlock, weights + hn::Lanes(kHalfBlock));
#pragma GCC unroll 6
        for (int pixel = 0; pixel < kTilePixels; ++pixel) {
            const Vector value = hn::Set(kHalfBlock, input[pixel * step]);
            low_[pixel] = hn::MulAdd(value, low, low_[pixel]);
            high_[pixel] = hn::MulAdd(value, high, high_[pixel]);
        }
    }

    /// Calls finish(sum, pixel, channel) for each vector of a whole tile.
    template <typename Finish>
    HWY_INLINE void forEachSum(Finish finish) const
    {
#pragma GCC unroll 6
        for (int pixel = 0; pixel < kTilePixels; ++pixel) {
            finish(low_[pixel], pixel, 0);
            finish(high_[pixel], pixel, static_cast<int>(hn::Lanes(kHalfBlock)));
        }
    }

private:
    VectorArray<Vector, kTilePixels> low_;
    VectorArray<Vector, kTilePixels> high_;
};

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
