// SPDX-License-Identifier: MIT

#pragma once

#include "support.h"

// Video4Linux devices. Each function throws Failure if its device cannot be used.

namespace camera {

/// The first device that is a real camera.
std::string firstCamera();

/// The mode to capture in, as fixed caps.
Owned<GstCaps> modeOf(const std::string &device);

/// Of raw and MJPEG modes: a smooth frame rate first, then the size nearest 720p, then raw.
Owned<GstCaps> bestMode(const GstCaps *modes);

void checkLoopback(const std::string &device);

/// What to tell the user when opening or starting a device fails with this errno.
std::string adviceFor(const std::string &device, int error);

} // namespace camera
