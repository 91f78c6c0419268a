// SPDX-License-Identifier: MIT

#pragma once

#include <map>

#include "command.h"
#include "keyer.h"
#include "support/timing.h"

namespace mrf::bench {

struct Contender {
    std::string name;
    std::function<std::unique_ptr<Keyer>(const Clip &)> make;
    /// A launch line that prepares its frames, at no cost to it.
    std::function<std::string(const Clip &)> feeder = [](const Clip &) {
        return scalerTo(kFullHd);
    };
    /// Its cost hardly depends on the picture, so a few frames of each turn are enough to time it.
    bool steady = false;
};

/// The element with the command's seed and properties, and then these.
Contender tracker(const Command &command, std::string name, const std::string &properties = "",
                  int streams = 1);
Contender chromaKey();

/// In milliseconds a frame. Every clip counts equally.
struct Timing {
    double cpu = 0;
    double wall = 0;
    std::vector<double> frames; // the CPU time of each, in all clips
};

/// Times contenders, by name, on the first frames of some clips. They take turns of a few frames,
/// so that a change in the machine's load meets all alike. The seed's frame does not count.
std::map<std::string, Timing> race(const std::vector<Contender> &contenders,
                                   std::span<const Clip> clips, size_t frames);

} // namespace mrf::bench
