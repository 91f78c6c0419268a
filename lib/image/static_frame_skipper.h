// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <vector>

#include "image/frame.h"

namespace mrf {

/// Spares the tracker some of the frames of an empty room in which nothing happens.
class StaticFrameSkipper {
public:
    /// Returns nothing if the frame can be passed over, and else the time since the last that was
    /// not. `idle` says that the subject is lost, and that there is nothing to do but look for it.
    std::optional<float> shouldProcess(const FrameView &frame, float seconds, bool idle);

private:
    std::vector<uint8_t> thumbnail_; // of the last idle frame that was admitted
    float passedSeconds_ = 0;
};

} // namespace mrf
