// SPDX-License-Identifier: MIT

#pragma once

#include "flow/dis_flow.h"

namespace mrf {

/// Finds what moves against the background, whether the camera is fixed or not.
class MotionDetector {
public:
    /// Takes the next scene. Gives a sketch once something has kept moving for a few frames.
    PlaneF detect(const Image3U8 &working);

private:
    Pyramid last_;
    PlaneF moving_; // 0 to 1, a running mean that follows the flow
    int frames_ = 0;
};

} // namespace mrf
