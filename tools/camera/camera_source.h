// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "devices.h"
#include "video_format.h"

namespace mrf::tools::camera {

/// Keeps a camera open while it is wanted, and looks for one again whenever that fails.
class CameraSource {
public:
    /// With `waits`, having no camera at first is no failure. Frames have the system clock's time.
    /// `loopback` is as for `avoid`.
    CameraSource(CameraChoice choice, bool waits, std::string loopback, FrameHandler onFrame);

    /// Of the camera that has been found, or else as was asked for.
    VideoFormat format() const;

    /// Throws Failure, and keeps the camera, if the new one cannot be found.
    void choose(const CameraChoice &choice);

    /// It is never taken for the camera, since it is this program's output.
    void avoid(const std::string &device) { own_ = device; }

    /// Call this often. Throws Failure only if no camera has ever worked, and it does not wait.
    void update(bool wanted);

    /// Whether frames are coming.
    bool isLive() const;

private:
    void find();
    void open(const Camera &camera);
    void watch(const Pipeline &pipeline);
    void fail(const std::string &problem);

    CameraFinder finder_;
    CameraChoice choice_;
    bool waits_;
    FrameHandler onFrame_;
    std::string own_;
    std::optional<Camera> camera_;
    std::vector<std::string> failed_; // since a camera last worked
    std::string problem_;             // the last that was reported
    std::string announced_;
    std::string worked_; // the last camera that gave frames
    GstClockTime retryAt_ = 0;
    GstClockTime openedAt_ = 0;
    std::atomic<GstClockTime> lastFrameAt_ = 0;
    std::unique_ptr<Pipeline> pipeline_; // last, since its thread uses the rest
};

} // namespace mrf::tools::camera
