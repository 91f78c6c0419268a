// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>

#include "options.h"

namespace mrf::tools::camera {

/// Lowers the quality while the machine drops frames, and raises it again afterwards.
class LoadGovernor {
public:
    static constexpr double kIntervalSeconds = 2;

    void setWanted(Quality quality) { wanted_ = current_ = quality; }
    Quality quality() const { return current_; }

    /// Call this at each interval in which there were frames. `dropped` is the fraction of those
    /// that were dropped, and `load` the fraction of a frame's period that its work took.
    void update(double dropped, double load)
    {
        calmSeconds_ = dropped == 0 && load < kSpareLoad ? calmSeconds_ + kIntervalSeconds : 0;
        sinceRaise_ += kIntervalSeconds;
        if (dropped > kMaxDropped && current_ != Quality::Fast) {
            // A machine that is simply too slow is tried less and less often.
            patience_ = sinceRaise_ < kFirstPatience ? std::min(2 * patience_, kMaxPatience)
                                                     : kFirstPatience;
            current_ = static_cast<Quality>(static_cast<int>(current_) - 1);
        } else if (calmSeconds_ >= patience_ && current_ != wanted_) {
            current_ = static_cast<Quality>(static_cast<int>(current_) + 1);
            calmSeconds_ = sinceRaise_ = 0;
        }
    }

private:
    static constexpr double kMaxDropped = 0.25;
    static constexpr double kSpareLoad = 0.6;
    static constexpr double kFirstPatience = 10; // seconds
    static constexpr double kMaxPatience = 600;

    Quality wanted_ = Quality::Balanced;
    Quality current_ = wanted_;
    double patience_ = kFirstPatience;
    double calmSeconds_ = 0;
    double sinceRaise_ = kMaxPatience;
};

} // namespace mrf::tools::camera
