// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/segmentation.h"

namespace mrf {

/// Decides how often the person model runs: often for a new or fast subject, rarely for a still
/// one.
class GuideSchedule {
public:
    /// Takes each frame's labels, which are empty while there is no subject.
    void observe(const Segmentation &result, Size working, float seconds);

    /// The model has been started on the last frame observed.
    void started() { atLastRun_ = latest_; }

    /// The factor on the usual interval between runs.
    float intervalScale() const;

private:
    PlaneF latest_; // coarse masks
    PlaneF atLastRun_;
    float age_ = 0;
};

} // namespace mrf
