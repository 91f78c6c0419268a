// SPDX-License-Identifier: MIT

#pragma once

#include <ctime>

#include "support/video.h"

// docs/figures.md describes these reports.

namespace mrf::bench {

using Clips = std::vector<Clip>;

void reportCutSpeed(const Clips &clips);
void reportFrameSpeed(const Clips &clips);
void reportScaling(const Clips &clips);
void reportPrecisionRecall(const Clips &clips);
void reportFilterVariants(const Clips &clips);
void drawStages(const Clips &clips);

/// A clip at the working resolution, as the tracker gives it to a propagator.
struct WorkingClip {
    explicit WorkingClip(const Clip &clip, size_t limit = SIZE_MAX);

    /// The ground truth of a frame, 0 or 1 per working pixel.
    PlaneF subject(size_t frame) const;

    Clip clip;
    Roi view; // maps working pixels to frame pixels
    float seconds = 0;
    std::vector<Image3U8> pictures;
};

/// The CPU time that `work` takes, over all threads.
template <typename Work>
double secondsOf(Work work)
{
    const auto now = [] {
        timespec time{};
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
        return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
    };
    const double start = now();
    work();
    return now() - start;
}

} // namespace mrf::bench
