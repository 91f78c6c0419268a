// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <string>

namespace mrf {

/// The cores' worth of time that this process's cgroups allow it, rounded up, or nothing if there
/// is no limit. It reads cgroup v1 and v2. `root` is put before every path, for tests.
std::optional<int> cpuQuota(const std::string &root = "");

} // namespace mrf
