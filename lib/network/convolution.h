// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

// Convolution layers on 32-bit floats. Kernels are [row][column][input][output], then the biases.
// Every output is summed in one order, so results do not depend on the number of threads.

namespace mrf {

/// Feature maps with interleaved channels, and a border of zeros one pixel wide.
class Tensor {
public:
    /// Channel counts are multiples of this.
    static constexpr int kChannelBlock = 16;

    Tensor() = default;
    /// Only the border starts defined.
    Tensor(Size size, int channels);

    Size size() const { return size_; }
    int channels() const { return channels_; }
    ptrdiff_t stride() const { return samples_.stride(); }
    float *at(int x, int y) { return samples_.row(y + 1) + ptrdiff_t{x + 1} * channels_; }
    const float *at(int x, int y) const
    {
        return samples_.row(y + 1) + ptrdiff_t{x + 1} * channels_;
    }

private:
    Size size_;
    int channels_ = 0;
    PlaneF samples_;
};

struct Convolution {
    int side; // 1 or 3
    int inputs;
    int outputs;
    int stride = 1; // or 2
    const float *weights = nullptr;

    int weightCount() const { return (side * side * inputs + 1) * outputs; }
};

/// A convolution and a ReLU.
Tensor convolve(const Tensor &input, const Convolution &layer);

/// The same for a 1x1 convolution of separate planes.
Tensor convolve(std::span<const PlaneF> planes, const Convolution &layer);

/// A 3x3 convolution with one output, and no ReLU.
PlaneF convolveToPlane(const Tensor &input, const Convolution &layer);

/// Adds a tensor of half the size, upsampled by repeating its pixels.
void addUpsampled(const Tensor &half, Tensor &total);

} // namespace mrf
