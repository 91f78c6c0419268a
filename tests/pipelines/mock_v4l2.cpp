// SPDX-License-Identifier: MIT

// Preloaded into a program, this makes /dev/zero a camera and /dev/null a loopback device.
// MOCK_MODES lists the camera's modes, as "YUYV 640 480 30 MJPG 1280 720 30". MOCK_FAULT may be
// "busy" or "forbidden". The format that the program sets is printed.

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sstream>
#include <vector>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

namespace {

struct Mode {
    unsigned format, width, height, rate;
};

std::vector<Mode> modes(unsigned format = 0)
{
    const char *text = std::getenv("MOCK_MODES");
    std::istringstream words(text ? text : "YUYV 160 120 25");
    std::vector<Mode> found;
    std::string name;
    for (Mode mode{}; words >> name >> mode.width >> mode.height >> mode.rate;) {
        mode.format = v4l2_fourcc(name[0], name[1], name[2], name[3]);
        if (format == 0 || format == mode.format)
            found.push_back(mode);
    }
    return found;
}

bool hasFault(const char *name)
{
    const char *fault = std::getenv("MOCK_FAULT");
    return fault && std::strcmp(fault, name) == 0;
}

int setFormat(v4l2_pix_format &format, bool commits)
{
    if (commits && hasFault("busy"))
        return EBUSY;
    format = {format.width,
              format.height,
              format.pixelformat,
              V4L2_FIELD_NONE,
              2 * format.width,
              2 * format.width * format.height,
              V4L2_COLORSPACE_SRGB,
              0,
              0,
              {},
              0,
              0};
    if (commits)
        std::fprintf(stderr, "mock: %.4s %ux%u\n", reinterpret_cast<char *>(&format.pixelformat),
                     format.width, format.height);
    return 0;
}

int listInterval(v4l2_frmivalenum &interval)
{
    for (const Mode &mode : modes(interval.pixel_format))
        if (interval.index == 0 && mode.width == interval.width) {
            interval.type = V4L2_FRMIVAL_TYPE_DISCRETE;
            interval.discrete = {1, mode.rate};
            return 0;
        }
    return EINVAL;
}

/// Returns an errno.
int answer(unsigned request, void *argument, bool isCamera)
{
    switch (request) {
    case VIDIOC_QUERYCAP: {
        auto &capability = *static_cast<v4l2_capability *>(argument);
        capability = {};
        capability.capabilities = capability.device_caps =
            V4L2_CAP_READWRITE | (isCamera ? V4L2_CAP_VIDEO_CAPTURE : V4L2_CAP_VIDEO_OUTPUT);
        return 0;
    }
    case VIDIOC_ENUM_FMT: {
        auto &format = *static_cast<v4l2_fmtdesc *>(argument);
        if (format.index >= modes().size())
            return EINVAL;
        format.pixelformat = modes()[format.index].format;
        return 0;
    }
    case VIDIOC_ENUM_FRAMESIZES: {
        auto &size = *static_cast<v4l2_frmsizeenum *>(argument);
        const std::vector<Mode> found = modes(size.pixel_format);
        if (size.index >= found.size())
            return EINVAL;
        size.type = V4L2_FRMSIZE_TYPE_DISCRETE;
        size.discrete = {found[size.index].width, found[size.index].height};
        return 0;
    }
    case VIDIOC_ENUM_FRAMEINTERVALS:
        return listInterval(*static_cast<v4l2_frmivalenum *>(argument));
    case VIDIOC_TRY_FMT:
    case VIDIOC_S_FMT:
        return setFormat(static_cast<v4l2_format *>(argument)->fmt.pix, request == VIDIOC_S_FMT);
    case VIDIOC_G_FMT:
        return 0;
    default:
        return ENOTTY;
    }
}

} // namespace

extern "C" int ioctl(int descriptor, unsigned long request, void *argument)
{
    struct stat file {};
    fstat(descriptor, &file);
    const bool isCamera = file.st_rdev == makedev(1, 5);
    if (_IOC_TYPE(request) != 'V' || (!isCamera && file.st_rdev != makedev(1, 3)))
        return static_cast<int>(syscall(SYS_ioctl, descriptor, request, argument));
    errno = answer(static_cast<unsigned>(request), argument, isCamera);
    return errno == 0 ? 0 : -1;
}

// Meson builds with 64-bit file offsets, so mrf-camera's `open` has this symbol.
extern "C" int mockOpen(const char *path, int flags, mode_t mode) __asm__("open64");

int mockOpen(const char *path, int flags, mode_t mode)
{
    if (hasFault("forbidden") && std::strcmp(path, "/dev/zero") == 0) {
        errno = EACCES;
        return -1;
    }
    return static_cast<int>(syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}
