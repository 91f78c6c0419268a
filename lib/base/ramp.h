// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>

namespace mrf {

/// A soft threshold: 0 at `zeroAt`, 1 at `oneAt`, linear between them and constant beyond.
struct Ramp {
    float zeroAt;
    float oneAt;

    float operator()(float value) const
    {
        return std::clamp((value - zeroAt) / (oneAt - zeroAt), 0.0F, 1.0F);
    }
};

} // namespace mrf
