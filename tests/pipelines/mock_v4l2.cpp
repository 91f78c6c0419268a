// SPDX-License-Identifier: MIT

// Preloaded into a program, this makes /dev/zero a camera and /dev/null a loopback device.
// MOCK_MODES lists the camera's modes, as "YUYV 640 480 30 MJPG 1280 720 30". MOCK_FAULT may be
// "busy" or "forbidden". The format that the program sets is printed.
//
// Files in the working directory steer it. The camera repeats the frames of "camera.yuy2", or the
// pictures "camera-0.jpg" and so on, and is gone while "unplugged" exists. The loopback device
// appends to "loopback.yuy2" if that exists, and has a reader unless "unread" exists.

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <fstream>
#include <sstream>
#include <vector>

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

namespace {

constexpr unsigned kBufferBytes = 1 << 21; // enough for 720p
const dev_t kCamera = makedev(1, 5);
const dev_t kLoopback = makedev(1, 3);

dev_t deviceOf(int descriptor)
{
    struct stat file {};
    fstat(descriptor, &file);
    return file.st_rdev;
}

bool exists(const char *name)
{
    return access(name, F_OK) == 0;
}

struct Mode {
    unsigned format, width, height, rate;
};

/// The loopback device has the same modes, but all are raw.
std::vector<Mode> modes(bool isCamera = true, unsigned format = 0)
{
    const char *text = std::getenv("MOCK_MODES");
    std::istringstream words(text ? text : "YUYV 160 120 25");
    std::vector<Mode> found;
    std::string name;
    for (Mode mode{}; words >> name >> mode.width >> mode.height >> mode.rate;) {
        mode.format =
            isCamera ? v4l2_fourcc(name[0], name[1], name[2], name[3]) : V4L2_PIX_FMT_YUYV;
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
    const unsigned area = format.width * format.height;
    format = {format.width,
              format.height,
              format.pixelformat,
              V4L2_FIELD_NONE,
              2 * format.width,
              format.pixelformat == V4L2_PIX_FMT_MJPEG ? area / 4 : 2 * area,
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

int listInterval(v4l2_frmivalenum &interval, bool isCamera)
{
    for (const Mode &mode : modes(isCamera, interval.pixel_format))
        if (interval.index == 0 && mode.width == interval.width) {
            interval.type = V4L2_FRMIVAL_TYPE_DISCRETE;
            interval.discrete = {1, mode.rate};
            return 0;
        }
    return EINVAL;
}

/// As v4l2loopback tells of a change in its number of readers.
int nextEvent(v4l2_event &event)
{
    static std::atomic<int> told = -1;
    const int readers = exists("unread") ? 0 : 1;
    std::memcpy(event.u.data, &readers, sizeof(readers));
    return told.exchange(readers) == readers ? ENOENT : 0;
}

int outputMemory()
{
    static const int kMemory = memfd_create("loopback", 0);
    return kMemory;
}

/// v4l2sink gives frames only in mapped buffers.
int stream(unsigned request, void *argument)
{
    static std::deque<unsigned> queued;
    auto &buffer = *static_cast<v4l2_buffer *>(argument);
    if (request == VIDIOC_REQBUFS) {
        const auto &wanted = *static_cast<v4l2_requestbuffers *>(argument);
        queued.clear();
        return wanted.memory == V4L2_MEMORY_MMAP &&
                       ftruncate(outputMemory(), VIDEO_MAX_FRAME * kBufferBytes) == 0
                   ? 0
                   : EINVAL;
    }
    if (request == VIDIOC_DQBUF) {
        if (queued.empty())
            return EAGAIN;
        buffer.index = queued.front();
        queued.pop_front();
    }
    buffer.length = kBufferBytes;
    buffer.m.offset = buffer.index * kBufferBytes;
    if (request == VIDIOC_QBUF) {
        queued.push_back(buffer.index);
        if (exists("loopback.yuy2")) {
            std::vector<char> frame(2 * modes()[0].width * modes()[0].height);
            const ssize_t size = pread(outputMemory(), frame.data(), frame.size(), buffer.m.offset);
            std::ofstream("loopback.yuy2", std::ios::app).write(frame.data(), size);
        }
    }
    return 0;
}

/// v4l2src takes no short read, so the picture is padded.
ssize_t readPicture(void *data, size_t size)
{
    static int next = 0;
    const auto name = [] { return "camera-" + std::to_string(next) + ".jpg"; };
    if (!exists(name().c_str()))
        next = 0;
    std::ifstream file(name());
    ++next;
    file.read(static_cast<char *>(data), static_cast<std::streamsize>(size));
    return static_cast<ssize_t>(size);
}

/// Returns an errno.
int answer(unsigned request, void *argument, bool isCamera)
{
    switch (request) {
    case VIDIOC_QUERYCAP: {
        auto &capability = *static_cast<v4l2_capability *>(argument);
        capability = {};
        capability.capabilities = capability.device_caps =
            isCamera ? V4L2_CAP_READWRITE | V4L2_CAP_VIDEO_CAPTURE
                     : V4L2_CAP_STREAMING | V4L2_CAP_VIDEO_OUTPUT;
        return 0;
    }
    case VIDIOC_ENUM_FMT: {
        auto &format = *static_cast<v4l2_fmtdesc *>(argument);
        if (format.index >= modes().size())
            return EINVAL;
        format.pixelformat = modes(isCamera)[format.index].format;
        return 0;
    }
    case VIDIOC_ENUM_FRAMESIZES: {
        auto &size = *static_cast<v4l2_frmsizeenum *>(argument);
        const std::vector<Mode> found = modes(isCamera, size.pixel_format);
        if (size.index >= found.size())
            return EINVAL;
        size.type = V4L2_FRMSIZE_TYPE_DISCRETE;
        size.discrete = {found[size.index].width, found[size.index].height};
        return 0;
    }
    case VIDIOC_ENUM_FRAMEINTERVALS:
        return listInterval(*static_cast<v4l2_frmivalenum *>(argument), isCamera);
    case VIDIOC_TRY_FMT:
    case VIDIOC_S_FMT:
        return setFormat(static_cast<v4l2_format *>(argument)->fmt.pix, request == VIDIOC_S_FMT);
    case VIDIOC_DQEVENT:
        return nextEvent(*static_cast<v4l2_event *>(argument));
    case VIDIOC_SUBSCRIBE_EVENT:
        return isCamera ? ENOTTY : 0;
    case VIDIOC_REQBUFS:
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
    case VIDIOC_DQBUF:
        return isCamera ? ENOTTY : stream(request, argument);
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
    case VIDIOC_G_FMT:
        return 0;
    default:
        return ENOTTY;
    }
}

} // namespace

extern "C" int ioctl(int descriptor, unsigned long request, void *argument)
{
    const bool isCamera = deviceOf(descriptor) == kCamera;
    if (_IOC_TYPE(request) != 'V' || (!isCamera && deviceOf(descriptor) != kLoopback))
        return static_cast<int>(syscall(SYS_ioctl, descriptor, request, argument));
    errno = answer(static_cast<unsigned>(request), argument, isCamera);
    return errno == 0 ? 0 : -1;
}

// Meson builds with 64-bit file offsets, so mrf-camera's `open` has this symbol.
extern "C" int mockOpen(const char *path, int flags, mode_t mode) __asm__("open64");

int mockOpen(const char *path, int flags, mode_t mode)
{
    if (std::strcmp(path, "/dev/zero") == 0 && (hasFault("forbidden") || exists("unplugged"))) {
        errno = hasFault("forbidden") ? EACCES : ENOENT;
        return -1;
    }
    return static_cast<int>(syscall(SYS_openat, AT_FDCWD, path, flags, mode));
}

extern "C" ssize_t mockRead(int descriptor, void *data, size_t size) __asm__("read");

ssize_t mockRead(int descriptor, void *data, size_t size)
{
    if (deviceOf(descriptor) != kCamera)
        return syscall(SYS_read, descriptor, data, size);
    usleep(1'000'000 / modes()[0].rate);
    if (exists("unplugged")) {
        errno = ENODEV;
        return -1;
    }
    if (exists("camera-0.jpg"))
        return readPicture(data, size);
    static std::atomic<size_t> position = 0;
    std::memset(data, 0, size);
    if (const int file = mockOpen("camera.yuy2", O_RDONLY, 0); file >= 0) {
        const auto length = static_cast<size_t>(lseek(file, 0, SEEK_END));
        syscall(SYS_pread64, file, data, size, position.fetch_add(size) % length);
        close(file);
    }
    return static_cast<ssize_t>(size);
}

extern "C" void *mockMap(void *address, size_t size, int protection, int flags, int descriptor,
                         off_t offset) __asm__("mmap64");

void *mockMap(void *address, size_t size, int protection, int flags, int descriptor, off_t offset)
{
    if (deviceOf(descriptor) == kLoopback)
        descriptor = outputMemory();
    return reinterpret_cast<void *>(
        syscall(SYS_mmap, address, size, protection, flags, descriptor, offset));
}
