// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <string>

namespace mrf {

/// The CPU quota of this process's cgroups (v1 or v2) in cores, rounded up, or nothing if there is
/// no limit. `root` is prefixed to every path, for tests.
std::optional<int> cpuQuota(const std::string &root = "");

} // namespace mrf
