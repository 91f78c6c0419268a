// SPDX-License-Identifier: MIT

#pragma once

#include "command.h"

// Each part prints one table.

namespace mrf::bench {

struct Plan {
    const Command &command;
    size_t frames;            // to time, of each clip
    std::vector<Clip> sample; // a few of the command's clips, for the parts that need no more
    std::string model;        // empty for none
};

/// Accuracy and CPU time of the presets and the baselines. Returns the same as lines for plot.py.
std::string compareAccuracy(const Plan &plan);

/// The cost of each stage at several sizes. Returns the same as lines for plot.py.
std::string compareSizes(const Plan &plan);

/// The cost of idling, of the blur and of many streams; latency, and memory.
void compareLoads(const Plan &plan);

} // namespace mrf::bench
