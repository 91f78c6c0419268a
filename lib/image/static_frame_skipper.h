// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <vector>

#include "image/frame.h"

namespace mrf {

/// Skips some unchanged frames while there is no subject, by differencing thumbnails.
class StaticFrameSkipper {
public:
    /// Returns the time since the last processed frame, or nothing if this one can be skipped.
    /// `idle` means that the subject is lost, and that the only work is to search for it.
    std::optional<float> shouldProcess(const FrameView &frame, float seconds, bool idle);

private:
    std::vector<uint8_t> thumbnail_; // of the last idle frame that was processed
    float elapsedSeconds_ = 0;
};

} // namespace mrf
