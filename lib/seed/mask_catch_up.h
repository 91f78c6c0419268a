// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <deque>

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// Keeps small copies of the last second's frames, to bring a mask that came late up to date.
class MaskCatchUp {
public:
    using Time = std::chrono::nanoseconds;

    void remember(const FrameView &frame, Time time);

    /// Carries a mask from the frame shown at `madeFor` to the last one remembered. It comes back
    /// as it is if that frame is forgotten, or the subject is lost on the way.
    BytePlane carry(BytePlane mask, Time madeFor) const;

private:
    struct Frame {
        Time time;
        BytePicture picture;
    };

    std::deque<Frame> frames_;
};

} // namespace mrf
