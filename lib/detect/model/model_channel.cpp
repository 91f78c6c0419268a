// SPDX-License-Identifier: MIT

#include "detect/model/model_channel.h"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <vector>

#include <poll.h>
#include <sys/socket.h>

namespace mrf {
namespace {

// A child with corrupt memory may send anything.
constexpr size_t kMaxTextLength = 1000;
constexpr int64_t kMaxPixels = int64_t{8192} * 8192;
// A cancelled wait goes on for up to this long, so that a healthy child need not be restarted.
constexpr int kPollMilliseconds = 100;

/// The number of bytes that a call of send or recv transferred.
size_t moved(ssize_t result)
{
    if (result == 0 || (result < 0 && errno != EAGAIN && errno != EINTR))
        throw ModelChannel::Broken();
    return std::max<ssize_t>(result, 0);
}

} // namespace

void ModelChannel::send(const std::string &text) const
{
    const size_t length = std::min(text.size(), kMaxTextLength);
    write(&length, sizeof length);
    write(text.data(), length);
}

void ModelChannel::send(const PlaneU8 &plane) const
{
    const Size size = plane.size();
    std::vector<uint8_t> packed(size.area());
    for (int y = 0; y < size.height; ++y)
        std::copy_n(plane.row(y), size.width, &packed[y * size.width]);
    write(&size, sizeof size);
    write(packed.data(), packed.size());
}

std::string ModelChannel::receiveText() const
{
    size_t length = 0;
    read(&length, sizeof length);
    if (length > kMaxTextLength)
        throw Broken();
    std::string text(length, 0);
    read(text.data(), length);
    // OpenCV quotes names from the file, and a message on the bus must be valid UTF-8.
    std::ranges::replace(text, '\n', ' ');
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
    return text;
}

PlaneU8 ModelChannel::receivePlane() const
{
    Size size;
    read(&size, sizeof size);
    if (size.width <= 0 || size.height <= 0 || int64_t{size.width} * size.height > kMaxPixels)
        throw Broken();
    std::vector<uint8_t> packed(size.area());
    read(packed.data(), packed.size());
    PlaneU8 plane(size);
    for (int y = 0; y < size.height; ++y)
        std::copy_n(&packed[y * size.width], size.width, plane.row(y));
    return plane;
}

void ModelChannel::await(short event) const
{
    using namespace std::chrono;
    const auto deadline = steady_clock::now() + seconds(timeoutSeconds_);
    pollfd watched{socket_, event, 0};
    while (true) {
        const int ready = poll(&watched, 1, timeoutSeconds_ > 0 ? kPollMilliseconds : -1);
        if (ready > 0)
            return;
        if (ready < 0 && errno != EINTR)
            throw Broken();
        if (stop_.stop_requested())
            throw Cancelled();
        if (timeoutSeconds_ > 0 && steady_clock::now() >= deadline)
            throw TimedOut();
    }
}

void ModelChannel::write(const void *bytes, size_t count) const
{
    for (size_t done = 0; done < count;) {
        await(POLLOUT);
        done += moved(::send(socket_, static_cast<const char *>(bytes) + done, count - done,
                             MSG_DONTWAIT | MSG_NOSIGNAL));
    }
}

void ModelChannel::read(void *bytes, size_t count) const
{
    for (size_t done = 0; done < count;) {
        await(POLLIN);
        done += moved(recv(socket_, static_cast<char *>(bytes) + done, count - done, MSG_DONTWAIT));
    }
}

} // namespace mrf
