// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// Averages half a second of frames at their full size, which takes the sensor's noise out.
class PlateCapture {
public:
    /// The frame lasts for `seconds`. One of another size starts the mean again.
    void add(const FrameView &frame, float seconds);

    bool empty() const { return frames_ == 0; }
    bool isComplete() const;

    /// In the working colour space. There must have been a frame.
    Image3U8 mean() const;

private:
    std::array<Plane<uint16_t>, 3> sums_;
    int frames_ = 0;
    float seconds_ = 0;
};

} // namespace mrf
