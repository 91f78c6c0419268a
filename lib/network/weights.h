// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <string_view>

namespace mrf {

/// A network's weights. embed_weights.py compiles the trained ones into the library.
struct NetworkWeights {
    std::string_view terms; // the names of the inputs, separated by spaces, if they have names
    std::span<const float> values;
};

} // namespace mrf
