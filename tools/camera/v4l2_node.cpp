// SPDX-License-Identifier: MIT

#include "v4l2_node.h"

#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <glib.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace mrf::tools::camera {

V4l2Node::V4l2Node(const std::string &path)
    : descriptor_(open(path.c_str(), O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC))
{
    if (descriptor_ < 0) {
        error = errno;
        return;
    }
    v4l2_capability capability{};
    control(VIDIOC_QUERYCAP, &capability); // leaves it zero for any other file
    const auto has = [&](unsigned flags) { return (capability.device_caps & flags) != 0; };
    name = reinterpret_cast<const char *>(capability.card);
    captures = has(V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE);
    outputs = has(V4L2_CAP_VIDEO_OUTPUT);
    isLoopback =
        std::strcmp(reinterpret_cast<const char *>(capability.driver), "v4l2 loopback") == 0;
    needsLibcamera = has(V4L2_CAP_IO_MC);
}

V4l2Node::~V4l2Node()
{
    if (descriptor_ >= 0)
        close(descriptor_);
}

bool V4l2Node::control(unsigned long request, void *argument) const
{
    return ioctl(descriptor_, request, argument) == 0;
}

std::string adviceFor(const std::string &device, int error)
{
    if (error == ENOENT)
        return "There is no camera at " + device + ". Leave out --device to use the first one.";
    if (error == EACCES || error == EPERM)
        return "You have no permission to use " + device +
               ". Run \"sudo usermod -aG video $USER\", and log in again.";
    if (error == EBUSY)
        return device + " is busy. Close the program that uses it; \"fuser -v " + device +
               "\" names it.";
    return "Cannot open " + device + ": " + g_strerror(error) + ".";
}

} // namespace mrf::tools::camera
