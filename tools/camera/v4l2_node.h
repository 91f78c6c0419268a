// SPDX-License-Identifier: MIT

#pragma once

#include <string>

namespace mrf::tools::camera {

/// An open Video4Linux device, or the reason why there is none.
class V4l2Node {
public:
    explicit V4l2Node(const std::string &path);
    V4l2Node(const V4l2Node &) = delete;
    V4l2Node &operator=(const V4l2Node &) = delete;
    ~V4l2Node();

    /// Returns whether it has succeeded.
    bool control(unsigned long request, void *argument) const;

    int error = 0; // an errno
    std::string name;
    bool captures = false;
    bool outputs = false;
    bool isLoopback = false;
    bool needsLibcamera = false; // it is one part of a camera, and cannot stream by itself

private:
    int descriptor_;
};

/// What to tell the user when opening or starting a device fails with this errno.
std::string adviceFor(const std::string &device, int error);

} // namespace mrf::tools::camera
