// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "propagate/pads/mask_queue.h"
#include "support.h"

namespace mrf {

/// Posts a warning that names the cause when the request pads have stalled a pipeline for some
/// seconds. It never ends a wait, since a slow branch may still deliver. It is thread-safe.
class StallMonitor : public std::enable_shared_from_this<StallMonitor> {
public:
    /// Where the video's streaming thread is.
    enum class Phase { Upstream, Processing, Downstream };

    StallMonitor(GstElement *element, std::shared_ptr<const MaskQueue> masks);
    StallMonitor(const StallMonitor &) = delete;
    StallMonitor &operator=(const StallMonitor &) = delete;
    ~StallMonitor();

    /// Checks once a second, on the system clock's thread, until `stop`.
    void start();
    void stop();

    void enter(Phase phase)
    {
        phase_ = phase;
        stalledSeconds_ = 0;
    }

private:
    void check();
    const char *diagnose(GstElement *element) const;

    GWeakRef element_{};
    std::shared_ptr<const MaskQueue> masks_;
    Synchronized<GstClockID> timer_;
    std::atomic<Phase> phase_ = Phase::Upstream;
    std::atomic<int> stalledSeconds_ = 0;
    std::atomic<const char *> lastWarning_ = nullptr;
};

} // namespace mrf
