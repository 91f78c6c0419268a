// SPDX-License-Identifier: MIT

#include "scene.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace mrf::test {
namespace {

constexpr double kRadius = 20;

template <typename Sample>
std::vector<Pixel> unpack(const GstVideoFrame &frame, int width, int height)
{
    const GstVideoFormatInfo *format = frame.info.finfo;
    std::vector<std::array<Sample, 4>> line(width + 8);
    const auto flags = GST_VIDEO_FRAME_IS_INTERLACED(&frame) ? GST_VIDEO_PACK_FLAG_INTERLACED
                                                             : GST_VIDEO_PACK_FLAG_NONE;
    std::vector<Pixel> pixels;
    for (int y = 0; y < height; ++y) {
        format->unpack_func(format, flags, line.data(), frame.data, frame.info.stride, 0, y, width);
        for (int x = 0; x < width; ++x)
            pixels.push_back({line[x][0], line[x][1], line[x][2], line[x][3]});
    }
    return pixels;
}

Buffer allocate(const GstVideoInfo &info)
{
    Buffer buffer = own(gst_buffer_new_allocate(nullptr, info.size, nullptr));
    gst_buffer_memset(buffer.get(), 0, 0, info.size);
    return buffer;
}

} // namespace

Buffer own(GstBuffer *buffer)
{
    return {buffer, [](GstBuffer *owned) { gst_clear_buffer(&owned); }};
}

Caps own(GstCaps *caps)
{
    return {caps, [](GstCaps *owned) { gst_clear_caps(&owned); }};
}

Caps Video::caps() const
{
    const std::string text = "video/x-raw,framerate=25/1,format=" + format +
                             ",width=" + std::to_string(width) +
                             ",height=" + std::to_string(height) + more;
    return own(gst_caps_from_string(text.c_str()));
}

GstVideoInfo Video::info() const
{
    GstVideoInfo info;
    if (!gst_video_info_from_caps(&info, caps().get()))
        throw std::invalid_argument("bad caps for " + format + more);
    return info;
}

Buffer Video::paint(const std::function<Pixel(int, int)> &argb) const
{
    GstVideoInfo to = info();
    if (GST_VIDEO_INFO_IS_INTERLACED(&to))
        to.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
    GstVideoInfo from = Video{"ARGB", width, height}.info();
    from.interlace_mode = to.interlace_mode;
    const Buffer source = allocate(from);
    Buffer target = allocate(to);
    GstVideoFrame in;
    GstVideoFrame out;
    gst_video_frame_map(&in, &from, source.get(), GST_MAP_WRITE);
    gst_video_frame_map(&out, &to, target.get(), GST_MAP_WRITE);
    auto *bytes = static_cast<uint8_t *>(in.data[0]);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            for (const int sample : argb(x, y))
                *bytes++ = static_cast<uint8_t>(sample);
    GstVideoConverter *converter = gst_video_converter_new(
        &from, &to,
        gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
                          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE, nullptr));
    gst_video_converter_frame(converter, &in, &out);
    gst_video_converter_free(converter);
    gst_video_frame_unmap(&in);
    gst_video_frame_unmap(&out);
    return target;
}

std::vector<std::string> rawFormats()
{
    guint count = 0;
    const GstVideoFormat *all = gst_video_formats_raw(&count);
    std::vector<std::string> names;
    for (guint i = 0; i < count; ++i)
        names.emplace_back(gst_video_format_to_string(all[i]));
    return names;
}

Disc Disc::at(int frame)
{
    return {40.0 + 2 * (20 - std::abs(frame % 40 - 20)), 48};
}

bool Disc::covers(int column, int row, int width, int height) const
{
    const double dx = (column + 0.5) * 128 / width - x;
    const double dy = (row + 0.5) * 96 / height - y;
    return dx * dx + dy * dy < kRadius * kRadius;
}

Buffer sceneFrame(const Video &video, Disc subject)
{
    const auto texture = [](double x, double y) {
        return static_cast<int>(14 * std::sin(x / 2.3) * std::cos(y / 3.1) +
                                8 * std::sin((x + y) / 5));
    };
    return video.paint([&](int column, int row) {
        const double x = column * 128.0 / video.width;
        const double y = row * 96.0 / video.height;
        if (subject.covers(column, row, video.width, video.height)) {
            const int shade = texture(x - subject.x, y - subject.y);
            return Pixel{255, 230 + shade, 150 + shade, 50 + shade};
        }
        const int shade = texture(y, x);
        return Pixel{255, 30 + shade, 70 + shade, 110 + shade};
    });
}

Buffer maskFrame(const Video &video, Disc disc)
{
    return video.paint([&](int x, int y) {
        const int level = disc.covers(x, y, video.width, video.height) ? 255 : 0;
        return Pixel{255, level, level, level};
    });
}

Buffer timed(Buffer buffer, int frame, GstClockTime duration)
{
    GST_BUFFER_PTS(buffer.get()) = frame * kPeriod;
    GST_BUFFER_DURATION(buffer.get()) = duration;
    return buffer;
}

bool setMask(GstElement *element, const Video &video, const Buffer &mask)
{
    g_autoptr(GstSample) sample = gst_sample_new(mask.get(), video.caps().get(), nullptr, nullptr);
    gboolean accepted = FALSE;
    g_signal_emit_by_name(element, "set-mask", sample, &accepted);
    return accepted;
}

Image::Image(const Buffer &buffer, GstCaps *caps) : buffer(buffer)
{
    GstVideoFrame frame;
    if (!buffer || !gst_video_info_from_caps(&info, caps) ||
        !gst_video_frame_map(&frame, &info, buffer.get(), GST_MAP_READ))
        throw std::runtime_error("no frame came out");
    pixels = info.finfo->bits > 8 ? unpack<uint16_t>(frame, info.width, info.height)
                                  : unpack<uint8_t>(frame, info.width, info.height);
    gst_video_frame_unmap(&frame);
}

int Image::key(int x, int y) const
{
    return at(x, y)[GST_VIDEO_INFO_IS_GRAY(&info) ? 1 : 0] >> (info.finfo->bits > 8 ? 8 : 0);
}

std::vector<int> Image::keys() const
{
    std::vector<int> all;
    for (int y = 0; y < info.height; ++y)
        for (int x = 0; x < info.width; ++x)
            all.push_back(key(x, y));
    return all;
}

bool Image::keyIs(int value) const
{
    return keys() == std::vector(pixels.size(), value);
}

double Image::iou(Disc disc) const
{
    int both = 0;
    int either = 0;
    for (int y = 0; y < info.height; ++y) {
        for (int x = 0; x < info.width; ++x) {
            const bool truth = disc.covers(x, y, info.width, info.height);
            both += truth && key(x, y) > 127;
            either += truth || key(x, y) > 127;
        }
    }
    return static_cast<double>(both) / std::max(either, 1);
}

} // namespace mrf::test
