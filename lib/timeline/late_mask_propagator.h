// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <vector>

#include "image/frame.h"
#include "image/label_mask.h"
#include "image/plane.h"
#include "image/thumbnail.h"
#include "propagate/settings.h"

namespace mrf {

/// Latency compensation: propagates a late mask through small copies of the last second's frames.
class LateMaskPropagator {
public:
    using Time = std::chrono::nanoseconds;

    void remember(const FrameView &frame, Time time);

    /// Whether the frame at `madeFor` belongs to an earlier shot than the latest one. A time before
    /// the first frame does not, since a still image has the time 0 whenever it is sent.
    bool shotChangedSince(Time madeFor) const;

    /// Propagates a mask from the frame at `madeFor` to the latest one. The mask is returned
    /// unchanged if that frame is no longer stored, and empty if the subject is lost on the way.
    LabelMask carry(LabelMask mask, Time madeFor, const Settings &settings) const;

    /// The same by optical flow alone, for a guide or strokes, which need not show one subject.
    PlaneU8 shift(PlaneU8 picture, Time madeFor) const;

private:
    struct Frame {
        Time time;
        Image3U8 picture;
    };

    /// A few frames from the one at `madeFor` to the latest. Empty if it is unknown or the latest.
    std::vector<const Frame *> pathFrom(Time madeFor) const;

    std::deque<Frame> frames_;
    std::optional<Thumbnail> latest_;
    Time firstFrame_{};
    Time shotStart_{};
};

} // namespace mrf
