// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "output.h"
#include "v4l2_node.h"

namespace mrf::tools::camera {

/// A v4l2loopback device, which call software sees as a camera.
class LoopbackCamera : public Output {
public:
    /// Throws Failure if the device cannot be written to.
    explicit LoopbackCamera(std::string device);

    void push(GstSample *sample, GstClockTime time) override;
    bool update() override;
    /// Always true with a module that does not report its readers.
    bool isRead() const override { return isRead_; }
    bool needsFirstFrame() const override { return !hasFrame_; }
    void close() override { pipeline_.stop(); }

private:
    std::string device_;
    V4l2Node node_;
    Pipeline pipeline_;
    bool isRead_ = true;
    std::atomic<bool> hasFrame_ = false;
};

} // namespace mrf::tools::camera
