// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>

namespace mrf {

/// The absolute directory of the plugin or program that holds this code. Empty if it is unknown.
const std::filesystem::path &moduleDirectory();

} // namespace mrf
