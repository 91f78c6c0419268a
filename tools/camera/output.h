// SPDX-License-Identifier: MIT

#pragma once

#include "video_format.h"

namespace mrf::tools::camera {

/// Where the result goes. Each has its own pipeline, so that none can stop or delay another.
class Output {
public:
    virtual ~Output() = default;

    /// On the keyer's thread.
    virtual void push(GstSample *sample, GstClockTime time) = 0;

    /// Call this often. Returns false if the user has closed it, and throws Failure if it has
    /// failed.
    virtual bool update() = 0;

    /// Whether anybody gets the frames.
    virtual bool isRead() const { return true; }

    /// Whether it needs a frame before anybody can.
    virtual bool needsFirstFrame() const { return false; }

    /// Ends it, whatever the keyer's thread is doing. Throws Failure if a file is left incomplete.
    virtual void close() = 0;
};

// Browsers read a camera as limited-range BT.601, whatever it says. So does FFmpeg with VP8.
constexpr const char *kCameraColours = "video/x-raw,format=YUY2,colorimetry=bt601";

} // namespace mrf::tools::camera
