// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <deque>
#include <vector>

#include "image/frame.h"
#include "image/plane.h"
#include "propagate/settings.h"

namespace mrf {

/// Keeps small copies of the last second's frames, to bring a mask that came late up to date.
class LateMaskPropagator {
public:
    using Time = std::chrono::nanoseconds;

    void remember(const FrameView &frame, Time time);

    /// Carries a mask from the frame shown at `madeFor` to the last one remembered. It comes back
    /// as it is if that frame is forgotten, or the subject is lost on the way.
    PlaneU8 carry(PlaneU8 mask, Time madeFor, const Settings &settings) const;

    /// The same for a guide or for strokes, which need not show one subject.
    PlaneU8 shift(PlaneU8 picture, Time madeFor) const;

private:
    struct Frame {
        Time time;
        Image3U8 picture;
    };

    /// A few frames from that shown at `madeFor` to the last; none if there is no way to go.
    std::vector<const Frame *> pathFrom(Time madeFor) const;

    std::deque<Frame> frames_;
};

} // namespace mrf
