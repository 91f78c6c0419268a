// SPDX-License-Identifier: MIT

#pragma once

#include "network/active_pixels.h"

// Submanifold sparse convolutions (Graham and van der Maaten, 2017): they are evaluated only at the
// active pixels, and read zeros at all others. They take and return packed planes.

namespace mrf {

/// The most planes that these functions take, and the width of every layer.
constexpr int kSparseChannels = 16;

/// Blurs each plane by a 3x3 kernel at each dilation in turn (à trous). Its taps are `side`, 1 and
/// `side` along either axis, and are not normalised.
std::vector<PlaneF> sparseBlur(const ActivePixels &active, std::span<const PlaneF> planes,
                               std::span<const int> dilations, float side);

/// A 1x1 convolution and a ReLU, then residual blocks, then a 1x1 convolution. A block is a
/// depthwise 3x3 convolution, a 1x1 convolution and a ReLU. The blocks' dilations repeat 1, 2, 4.
/// tools/train/sparse_network.py is the same in PyTorch.
class SparseNetwork {
public:
    /// The weights must outlive it, and their count gives the number of blocks. A 1x1 kernel is
    /// [input][output] and then the biases; a depthwise one is [row][column][channel]. Throws
    /// std::logic_error unless they make whole layers.
    explicit SparseNetwork(std::span<const float> weights);

    /// Returns the first `outputs` channels. Missing inputs are zero.
    std::vector<PlaneF> operator()(const ActivePixels &active, std::span<const PlaneF> inputs,
                                   int outputs) const;

private:
    std::span<const float> weights_;
};

} // namespace mrf
