// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "propagate/settings.h"
#include "support/video.h"

namespace mrf::bench {

/// What the programs that run the element have in common: `[OPTION...] CLIPS [PROPERTY=VALUE...]`.
struct Command {
    std::vector<Clip> clips;
    std::vector<std::string> properties;
    std::filesystem::path seed; // empty for each clip's first mask
    std::string start = "mask"; // what the element is given of it: mask, box, point or none

    /// The mask that the element is given. Empty if there is none.
    std::filesystem::path seedOf(const Clip &clip) const;
    /// The element with its seed and properties, in gst-launch's syntax.
    std::string element(const Clip &clip) const;
    /// The settings of a Tracker that is equivalent to the element, if there is one.
    std::optional<Settings> trackerSettings() const;
    /// Like "bear (1/30)".
    std::string labelOf(const Clip &clip) const;
};

/// Reads the command line, loads the plugin that was built with the program, and calls `body`.
/// `options` ends with an empty entry. Returns the exit status, having printed any error.
int runCommand(char **arguments, const char *summary, const GOptionEntry *options,
               const std::function<void(const Command &)> &body);

} // namespace mrf::bench
