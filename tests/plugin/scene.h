// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <gst/video/video.h>

// Synthetic video for the elements' tests: an orange disc that moves over a blue-green background.

namespace mrf::test {

constexpr int kFrameRate = 25;
constexpr GstClockTime kPeriod = GST_SECOND / kFrameRate;

using Buffer = std::shared_ptr<GstBuffer>;
using Caps = std::shared_ptr<GstCaps>;

Buffer own(GstBuffer *buffer);
Caps own(GstCaps *caps);

/// Alpha, then R, G, B or Y, U, V: of 8 bits, or of 16 for deeper formats.
using Pixel = std::array<int, 4>;

struct Video {
    std::string format = "I420";
    int width = 128;
    int height = 96;
    std::string more = {}; // further fields of the caps

    Caps caps() const;
    GstVideoInfo info() const;

    /// A frame of the given ARGB pixels, converted to this format.
    Buffer paint(const std::function<Pixel(int x, int y)> &argb) const;
};

/// The names of all of GStreamer's raw formats.
std::vector<std::string> rawFormats();

/// In a frame of 128x96, which is stretched to other sizes.
struct Disc {
    double x = 40;
    double y = 48;

    /// Where the subject is in a frame of the scene. It moves back and forth.
    static Disc at(int frame);
    bool covers(int column, int row, int width, int height) const;
};

/// Away from the subject.
constexpr Disc kElsewhere{100, 30};

Buffer sceneFrame(const Video &video, Disc subject);
Buffer maskFrame(const Video &video, Disc disc);

/// Gives a buffer the time of a frame.
Buffer timed(Buffer buffer, int frame, GstClockTime duration = kPeriod);

/// Emits `set-mask`.
bool setMask(GstElement *element, const Video &video, const Buffer &mask);

/// An unpacked frame.
struct Image {
    Image(const Buffer &buffer, GstCaps *caps);

    const Pixel &at(int x, int y) const { return pixels[y * info.width + x]; }
    /// Alpha, or a grey frame's level, in 8 bits.
    int key(int x, int y) const;
    std::vector<int> keys() const;
    bool keyIs(int value) const;
    /// Intersection over union of the key with a disc.
    double iou(Disc disc) const;
    std::string format() const { return GST_VIDEO_INFO_NAME(&info); }

    Buffer buffer;
    GstVideoInfo info{};
    std::vector<Pixel> pixels;
};

} // namespace mrf::test
