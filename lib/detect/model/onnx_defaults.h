// SPDX-License-Identifier: MIT

#pragma once

#include <string>
#include <string_view>

namespace mrf {

/// The same model, with those attributes spelt out that OpenCV would otherwise get wrong or miss.
/// Throws std::runtime_error, with the operator's name, where that cannot be done.
std::string withExplicitAttributes(std::string_view file);

} // namespace mrf
