// SPDX-License-Identifier: MIT

#include "base/cpu_quota.h"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace mrf {
namespace {

using Path = std::filesystem::path;

enum class Version { V1, V2 };

constexpr int kNoLimit = INT_MAX;

bool listsCpu(const std::string &commaSeparated)
{
    return ("," + commaSeparated + ",").find(",cpu,") != std::string::npos;
}

/// mountinfo writes a space or a backslash in a path as three octal digits.
std::string unescaped(std::string path)
{
    for (size_t at = path.find('\\'); at != path.npos && at + 3 < path.size();
         at = path.find('\\', at + 1)) {
        const auto digit = [&](size_t i) { return path[at + i] - '0'; };
        path.replace(at, 4, 1, static_cast<char>(digit(1) * 64 + digit(2) * 8 + digit(3)));
    }
    return path;
}

/// This process's cgroup, from lines of the form id:controllers:path.
Path ownGroup(const std::string &root, Version version)
{
    std::ifstream file(root + "/proc/self/cgroup");
    std::string id;
    std::string controllers;
    std::string path;
    while (getline(file, id, ':') && getline(file, controllers, ':') && getline(file, path))
        if (version == Version::V2 ? id == "0" : listsCpu(controllers))
            return path;
    return {};
}

/// No limit is written as "max" in v2, and as -1 in v1.
int limitOf(const Path &group, Version version)
{
    int64_t quota = 0;
    int64_t period = 0;
    if (version == Version::V2) {
        std::ifstream(group / "cpu.max") >> quota >> period;
    } else {
        std::ifstream(group / "cpu.cfs_quota_us") >> quota;
        std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    return quota > 0 && period > 0 ? std::min<int64_t>((quota - 1) / period + 1, kNoLimit)
                                   : kNoLimit;
}

/// The lowest limit from the top of a mount down to this process's cgroup.
int limitUnder(const std::string &root, const std::string &mountInfo)
{
    // id parent device top mount-point options [tags] - type source super-options
    std::istringstream fields(mountInfo);
    std::string word;
    std::string top;
    std::string mountPoint;
    std::string type;
    std::string options;
    fields >> word >> word >> word >> top >> mountPoint;
    while (fields >> word && word != "-") {
    }
    fields >> type >> word >> options;
    if (type != "cgroup2" && (type != "cgroup" || !listsCpu(options)))
        return kNoLimit;

    const Version version = type == "cgroup2" ? Version::V2 : Version::V1;
    // A container may have only its own part of the hierarchy mounted.
    const Path below = ownGroup(root, version).lexically_relative(unescaped(top));
    if (below.empty() || *below.begin() == "..")
        return kNoLimit;
    Path group = root + unescaped(mountPoint);
    int limit = limitOf(group, version);
    for (const Path &name : below)
        limit = std::min(limit, limitOf(group /= name, version));
    return limit;
}

} // namespace

std::optional<int> cpuQuota(const std::string &root)
{
    int limit = kNoLimit;
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; getline(mounts, line);)
        limit = std::min(limit, limitUnder(root, line));
    return limit == kNoLimit ? std::nullopt : std::optional(limit);
}

} // namespace mrf
