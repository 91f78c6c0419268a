// SPDX-License-Identifier: MIT

#pragma once

#include "base/geometry.h"

namespace mrf::tools::camera {

/// Chooses the part of each frame that is shown, as a camera operator would.
class Framer {
public:
    /// The part has the output's `aspect`, in the frame's pixels. `people` is the box around them,
    /// which may be empty. `seconds` is the time since the last frame.
    Box crop(Size frame, double aspect, const Box &people, bool follows, float seconds);

private:
    /// In fractions of the frame, and of the largest part that fits.
    struct View {
        Point centre{0.5F, 0.5F};
        float scale = 1;

        void approach(const View &other, float rate);
    };

    View target_;
    View eased_; // a second stage of smoothing, so that a move also starts gently
    View shown_;
    float absentSeconds_ = 0;
};

} // namespace mrf::tools::camera
