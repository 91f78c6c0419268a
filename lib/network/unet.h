// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "network/convolution.h"

namespace mrf {

/// A U-Net (Ronneberger, Fischer and Brox, 2015) of five levels with additive skip connections, and
/// a linear path from its inputs to its one output. tools/train/network.py is the same in PyTorch.
class UNet {
public:
    /// Throws std::logic_error unless the weights fit so many inputs.
    UNet(int inputs, std::span<const float> weights);

    /// Takes planes of one size, which may be any.
    PlaneF operator()(std::span<const PlaneF> inputs) const;

private:
    std::vector<Convolution> layers_; // in the order in which they run
    std::vector<float> linear_;       // a weight for each input, and a bias
};

} // namespace mrf
