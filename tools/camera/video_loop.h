// SPDX-License-Identifier: MIT

#pragma once

#include "support.h"

namespace camera {

/// Decodes the video of the file that is set as the `uri` of the element "file".
constexpr const char *kDecodeFile =
    "uridecodebin name=file ! videoconvert ! videoflip video-direction=auto";

void setFile(const Pipeline &pipeline, const std::string &path);

/// Plays a file again and again into an `appsrc`, with timestamps that keep rising. It has its own
/// pipeline, so that its seeks do not reach the camera's.
class VideoLoop {
public:
    explicit VideoLoop(const std::string &path);

    /// The loop must outlive the data flow in `source`.
    void feed(GstElement *source);

private:
    Owned<GstSample> pull() const;
    void pushNext(GstElement *source);

    std::string path_;
    Pipeline pipeline_;
    Owned<GstElement> sink_;
    GstClockTime offset_ = 0; // the time at which the current pass began
    GstClockTime end_ = 0;
};

} // namespace camera
