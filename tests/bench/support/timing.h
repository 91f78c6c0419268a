// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "propagate/settings.h"
#include "video.h"

// What the programs that measure cost have in common. Times are in milliseconds a frame.

namespace mrf::bench {

constexpr Size kFullHd{1920, 1080};
constexpr const char *kChromaKey = "alpha method=green";

/// In the order of Stage.
constexpr std::array kStageNames{"downscale", "propagate", "unaries", "solve", "update", "matte"};
using StageTimes = std::array<double, kStageNames.size()>;

/// The CPU time of the whole process, so that work on other threads counts.
double cpuMilliseconds();

/// Makes `cpuMilliseconds` include the present child processes, in which models run.
void includeChildProcesses();

template <typename Work>
double cpuTimeOf(Work work)
{
    const double start = cpuMilliseconds();
    work();
    return cpuMilliseconds() - start;
}

/// At most `limit` frames, but at least the seed frame and one to time.
std::vector<Frame> readFramesToTime(const Clip &clip, size_t limit);

/// A launch line that makes I420 of this size from pushed frames.
std::string scalerTo(Size size);

/// The mean time of each stage of a bare tracker, which is seeded on the first of the frames.
StageTimes timeStages(const Settings &settings, const PlaneU8 &seed, std::span<const Frame> frames,
                      Size size);

double meanOf(std::span<const double> values);
double percentileOf(std::vector<double> values, size_t percent);

/// Watches how far the process's resident memory rises.
class MemoryWatch {
public:
    MemoryWatch();

    void sample();
    double megabytes() const { return rise_; }

private:
    double start_ = 0;
    double rise_ = 0;
};

} // namespace mrf::bench
