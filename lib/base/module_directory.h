// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>

namespace mrf {

/// The absolute directory of the plugin or program that holds this code. Empty if it is unknown.
const std::filesystem::path &moduleDirectory();

/// For a program that uses the runners and the models beside the plugin. Call it before any of
/// them.
void setModuleDirectory(std::filesystem::path directory);

} // namespace mrf
