// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "network/tensor.h"

// Convolution layers in 16-bit fixed point, which takes half the time of floats. The sums are
// exact, so results depend neither on the processor nor on the number of threads.

namespace mrf {

struct ConvolutionShape {
    int side; // 1 or 3
    int inputs;
    int outputs;
    int stride = 1; // or 2

    int weightCount() const { return (side * side * inputs + 1) * outputs; }
};

/// A layer with quantised weights.
struct Convolution : ConvolutionShape {
    /// `weights` are [row][column][input][output], and then the biases. They are rounded to as many
    /// bits as cannot overflow a sum.
    Convolution(ConvolutionShape shape, const float *weights);

    int weightBits; // after the binary point
    /// Each holds the weights of two adjacent inputs: [row][column][pair][output].
    std::vector<int32_t> pairs;
    std::vector<int32_t> biases; // at the scale of the sums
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
