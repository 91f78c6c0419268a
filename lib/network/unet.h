// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "network/convolution.h"

namespace mrf {

/// A U-Net (Ronneberger, Fischer and Brox, 2015) of five levels with additive skip connections.
/// tools/train/network.py is the same in PyTorch.
class UNet {
public:
    struct Outputs {
        PlaneF full; // at the inputs' size, with a linear path from them
        PlaneF half; // from the second level
    };

    /// Throws std::logic_error unless the weights fit so many inputs.
    UNet(int inputs, std::span<const float> weights);

    /// Takes planes of one size, which may be any.
    Outputs operator()(std::span<const PlaneF> inputs) const;

private:
    std::vector<Convolution> layers_; // in the order in which they run
    std::vector<float> linear_;       // a weight for each input, and a bias
};

} // namespace mrf
