// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// The channel counts of tensors are multiples of this.
constexpr int kChannelBlock = 16;
/// Their samples are multiples of 2 to the minus this, and saturate beyond ±128.
constexpr int kFractionBits = 8;

/// Fixed-point feature maps with interleaved channels, and a border of zeros one pixel wide.
class Tensor {
public:
    Tensor() = default;

    /// Only the border starts defined.
    Tensor(Size size, int channels)
        : size_(size), channels_(channels),
          samples_({(size.width + 1 + kSparePixels) * channels, size.height + 2})
    {
        std::fill_n(at(-1, -1), stride(), 0);
        std::fill_n(at(-1, size.height), stride(), 0);
        for (int y = 0; y < size.height; ++y) {
            std::fill_n(at(-1, y), channels, 0);
            std::fill_n(at(size.width, y), kSparePixels * channels, 0);
        }
    }

    Size size() const { return size_; }
    int channels() const { return channels_; }
    ptrdiff_t stride() const { return samples_.stride(); }
    int16_t *at(int x, int y) { return samples_.row(y + 1) + ptrdiff_t{x + 1} * channels_; }
    const int16_t *at(int x, int y) const
    {
        return samples_.row(y + 1) + ptrdiff_t{x + 1} * channels_;
    }

private:
    // The last tile of a row reads up to this many pixels beyond it, at a stride of 2.
    static constexpr int kSparePixels = 16;

    Size size_;
    int channels_ = 0;
    Plane<int16_t> samples_;
};

} // namespace mrf
