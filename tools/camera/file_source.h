// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "video_format.h"

namespace mrf::tools::camera {

/// Decodes a video file, upright and progressive.
class FileSource {
public:
    /// Waits for the first frame, and throws Failure if there is none. `onSound` may be empty.
    FileSource(std::string path, bool inRealTime, FrameHandler onFrame, FrameHandler onSound);

    const VideoFormat &format() const { return format_; }
    bool hasSound() const { return hasSound_; }
    void play() const { pipeline_.play(); }

    /// Call this often. Throws Failure.
    void update() const;

private:
    void linkSound(GstPad *pad);

    std::string path_;
    FrameHandler onSound_;
    std::atomic<bool> hasSound_ = false;
    VideoFormat format_;
    Pipeline pipeline_;
};

/// The start of a pipeline that decodes video.
constexpr const char *kDecodeFile =
    "uridecodebin name=file ! videoconvert ! deinterlace fields=top ! "
    "videoconvert ! videoflip video-direction=auto";

/// Gives such a pipeline its file, and waits for the first frame. Returns the problem, if any.
std::string prerollFile(const Pipeline &pipeline, const std::string &path);

/// Such as "image/png", or empty if it is not known.
std::string mediaTypeOf(const std::string &path);

} // namespace mrf::tools::camera
