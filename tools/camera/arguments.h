// SPDX-License-Identifier: MIT

#pragma once

#include <map>
#include <string>

namespace mrf::tools::camera {

/// Options as text, by their names without the dashes. The command line, the settings file and the
/// session bus all give these. A switch is "true" or "false", and a file is an absolute path or a
/// URI.
using Values = std::map<std::string, std::string>;

/// Exits after `--help`. Throws Failure for wrong usage.
Values readArguments(int argc, char **argv);

/// `base`, with each of `given` in place of whatever it excludes.
Values overlay(Values base, const Values &given);

/// The two forms of a file's name. The second is always UTF-8.
std::string pathOf(const std::string &value);
std::string valueOfPath(const std::string &path);

} // namespace mrf::tools::camera
