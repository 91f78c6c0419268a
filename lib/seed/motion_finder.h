// SPDX-License-Identifier: MIT

#pragma once

#include "motion/flow.h"
#include "seed/sketch.h"

namespace mrf {

/// Finds what moves against the background, whether the camera is fixed or not.
class MotionFinder {
public:
    /// Takes the next scene. Gives a sketch once something has kept moving for a few frames.
    std::optional<Sketch> look(const BytePicture &scene);

private:
    Pyramid last_;
    Field moving_; // 0 to 1, a running mean that follows the flow
    int frames_ = 0;
};

} // namespace mrf
