// SPDX-License-Identifier: MIT

#pragma once

#include "common/pipeline.h"

namespace mrf::tools::camera {

/// Frames that repeat for ever.
class FrameLoop {
public:
    virtual ~FrameLoop() = default;

    /// Its buffer has a duration. Null if there can be no more.
    virtual Owned<GstSample> next() = 0;
};

/// These throw Failure if the file cannot be decoded.
std::unique_ptr<FrameLoop> loopVideo(const std::string &path);
/// Null if it has only one frame. GStreamer's own decoder gives no more than that of any.
std::unique_ptr<FrameLoop> loopGif(const std::string &path);

} // namespace mrf::tools::camera
