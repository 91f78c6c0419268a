// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <string>

#include <glib.h>

namespace camera {

/// An empty string is an option that was not given.
struct Options {
    std::optional<double> blur;
    std::optional<guint> colour;
    std::string image;
    std::string device;
    std::string input;
    std::string loopback;
    std::string output;
    bool pipewire = false;
    int people = 1;
};

/// Exits after `--help`. Throws Failure for wrong usage.
Options parseOptions(int argc, char **argv);

} // namespace camera
