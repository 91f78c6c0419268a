// SPDX-License-Identifier: MIT

#include "devices.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <tuple>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace camera {
namespace {

constexpr int kMaxDevices = 64;
// Call software sends no more than this, and a larger MJPEG frame takes long to decode.
constexpr int kWidth = 1280;
constexpr int kHeight = 720;
constexpr int kRate = 30;
constexpr double kSmoothRate = 24;

struct Probe {
    int error = 0;
    bool captures = false;
    bool outputs = false;
    bool isLoopback = false;
};

Probe probe(const std::string &device)
{
    const int descriptor = open(device.c_str(), O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return {errno};
    v4l2_capability capability{};
    ioctl(descriptor, VIDIOC_QUERYCAP, &capability); // leaves it zero for any other file
    close(descriptor);
    const auto has = [&](unsigned flags) { return (capability.device_caps & flags) != 0; };
    return {0, has(V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE),
            has(V4L2_CAP_VIDEO_OUTPUT),
            std::strcmp(reinterpret_cast<const char *>(capability.driver), "v4l2 loopback") == 0};
}

/// Larger is better.
auto rankOf(const GstStructure *mode)
{
    int width = 0;
    int height = 0;
    int frames = 0;
    int seconds = 1;
    gst_structure_get_int(mode, "width", &width);
    gst_structure_get_int(mode, "height", &height);
    gst_structure_get_fraction(mode, "framerate", &frames, &seconds);
    const double rate = static_cast<double>(frames) / seconds;
    const double size = std::log((1.0 * width * height + 1) / (kWidth * kHeight));
    return std::tuple(std::min(rate, kSmoothRate), -std::abs(size),
                      -std::abs(std::round(rate) - kRate),
                      gst_structure_has_name(mode, "video/x-raw"));
}

} // namespace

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

std::string firstCamera()
{
    std::string problem = "No camera was found. Plug one in, name it with --device, or use a video "
                          "file with --input.";
    for (int number = 0; number < kMaxDevices; ++number) {
        std::string device = "/dev/video" + std::to_string(number);
        const Probe found = probe(device);
        if (found.captures && !found.outputs && !found.isLoopback)
            return device;
        if (found.error != 0 && found.error != ENOENT)
            problem = adviceFor(device, found.error);
    }
    throw Failure(problem);
}

Owned<GstCaps> modeOf(const std::string &device)
{
    const Probe found = probe(device);
    if (found.error != 0)
        throw Failure(adviceFor(device, found.error));
    if (!found.captures)
        throw Failure(device + " is not a camera. For a video file, use --input.");
    const Pipeline pipeline("v4l2src name=camera ! fakesink");
    g_object_set(pipeline["camera"].get(), "device", device.c_str(), nullptr);
    if (gst_element_set_state(pipeline.get(), GST_STATE_READY) == GST_STATE_CHANGE_FAILURE)
        throw Failure("GStreamer cannot open " + device + ". Try another with --device.");
    const Owned<GstPad> pad(gst_element_get_static_pad(pipeline["camera"].get(), "src"));
    return bestMode(Owned<GstCaps>(gst_pad_query_caps(pad.get(), nullptr)).get());
}

Owned<GstCaps> bestMode(const GstCaps *modes)
{
    const Owned<GstCaps> usable(gst_caps_from_string("video/x-raw; image/jpeg"));
    Owned<GstCaps> best;
    for (guint index = 0; index < gst_caps_get_size(modes); ++index) {
        Owned<GstCaps> mode(gst_caps_copy_nth(modes, index));
        if (!gst_caps_can_intersect(mode.get(), usable.get()))
            continue;
        GstStructure *fields = gst_caps_get_structure(mode.get(), 0);
        gst_structure_fixate_field_nearest_int(fields, "width", kWidth);
        gst_structure_fixate_field_nearest_int(fields, "height", kHeight);
        gst_structure_fixate_field_nearest_fraction(fields, "framerate", kRate, 1);
        // The driver reports these only once it has started.
        gst_structure_remove_fields(fields, "colorimetry", "interlace-mode", nullptr);
        if (!best || rankOf(fields) > rankOf(gst_caps_get_structure(best.get(), 0)))
            best = std::move(mode);
    }
    if (!best)
        throw Failure("The camera gives neither raw video nor MJPEG. Try another with --device.");
    return best;
}

void checkLoopback(const std::string &device)
{
    const Probe found = probe(device);
    if (found.error != 0 && found.error != ENOENT)
        throw Failure(adviceFor(device, found.error));
    // With exclusive_caps, a device that has a writer no longer offers output.
    if (found.isLoopback && !found.outputs)
        throw Failure(adviceFor(device, EBUSY));
    if (!found.outputs)
        throw Failure(device +
                      " is not a v4l2loopback device. Install v4l2loopback-dkms, run \"sudo "
                      "modprobe v4l2loopback video_nr=10 exclusive_caps=1\", and use --loopback "
                      "/dev/video10. --pipewire needs no module.");
}

} // namespace camera
