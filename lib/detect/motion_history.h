// SPDX-License-Identifier: MIT

#pragma once

#include <deque>

#include "image/plane.h"

namespace mrf {

/// A few working frames of the last second, which tell what moves from what belongs to the room.
class MotionHistory {
public:
    /// Lets time pass, and returns whether `add` should be called for the frame that follows it.
    bool advance(float seconds);
    /// `known` is 1 under the subjects, or empty.
    void add(const Image3U8 &image, const PlaneF &known);
    void clear() { *this = {}; }

    /// Whether something other than the subjects has changed in this time, if only the view.
    bool isActive() const;

    /// Whether what `mask` covers in `image` has moved against its surroundings, or has arrived.
    /// Neither the camera's motion nor a change of light counts.
    bool hasMoved(const Image3U8 &image, const PlaneF &mask) const;

private:
    struct Frame {
        Image3U8 image;
        PlaneF coarse;
        PlaneF coarseKnown;
        float age;
    };

    std::deque<Frame> frames_; // oldest first
    float sinceChange_ = INFINITY;
};

} // namespace mrf
