// SPDX-License-Identifier: MIT

#pragma once

#include <map>

#include "baseline.h"
#include "command.h"
#include "support/timing.h"

namespace mrf::bench {

struct Method {
    std::string name;
    std::function<std::unique_ptr<Baseline>(const Clip &)> make;
    /// A launch line that prepares its frames. Its time is not counted.
    std::function<std::string(const Clip &)> feeder = [](const Clip &) {
        return scalerTo(kFullHd);
    };
    /// Its cost hardly depends on the image, so a few frames of each batch are enough to time it.
    bool constantCost = false;
};

/// The element with the command's seed and properties, followed by `properties`.
Method tracker(const Command &command, std::string name, const std::string &properties = "",
               int streams = 1);
Method chromaKey();

/// In milliseconds a frame. Every clip counts equally.
struct Timing {
    double cpu = 0;
    double wall = 0;
    std::vector<double> frames; // the CPU time of each, in all clips
};

/// Times each method, by name, on the first frames of some clips. The methods are interleaved every
/// few frames, to cancel changes in the machine's load. The seed frame is not counted.
std::map<std::string, Timing> timeInterleaved(const std::vector<Method> &methods,
                                              std::span<const Clip> clips, size_t frames);

} // namespace mrf::bench
