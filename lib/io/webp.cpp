// SPDX-License-Identifier: MIT

#include <vector>

#include <webp/demux.h>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr uint64_t kMaxFileBytes = uint64_t{1} << 32;

void check(VP8StatusCode status)
{
    if (status == VP8_STATUS_NOT_ENOUGH_DATA || status == VP8_STATUS_SUSPENDED)
        throwTruncated();
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        throw std::bad_alloc();
    if (status != VP8_STATUS_OK)
        throwDamaged("WebP", "bad bitstream");
}

std::span<const uint8_t> chunkOf(const WebPDemuxer *demuxer, const char *name)
{
    WebPChunkIterator found{};
    if (!WebPDemuxGetChunk(demuxer, name, 1, &found))
        return {};
    const WebPData chunk = found.chunk;
    WebPDemuxReleaseChunkIterator(&found);
    return {chunk.bytes, chunk.size};
}

/// Decodes a frame at any size, into the part of `bitmap` that `box` gives.
void decodeFrame(const WebPIterator &frame, const Box &box, Bitmap &bitmap)
{
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config))
        throwDamaged("WebP", "the library has another version");
    config.options.use_scaling = box.size() != Size{frame.width, frame.height};
    config.options.scaled_width = box.width();
    config.options.scaled_height = box.height();
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    const std::span pixels =
        bitmap.pixels().subspan(static_cast<size_t>(box.top) * bitmap.size().width + box.left);
    config.output.u.RGBA = {&pixels.front().red, static_cast<int>(bitmap.row(0).size_bytes()),
                            pixels.size_bytes()};
    check(WebPDecode(frame.fragment.bytes, frame.fragment.size, &config));
}

} // namespace

void decodeWebp(std::FILE *file, BitmapBuilder &builder)
{
    std::vector<uint8_t> bytes(std::min(sizeOf(file), kMaxFileBytes));
    readExactly(file, bytes);
    const WebPData data{bytes.data(), bytes.size()};
    WebPDemuxState state = WEBP_DEMUX_PARSE_ERROR;
    const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> demuxer(
        WebPDemuxPartial(&data, &state), WebPDemuxDelete);
    if (state != WEBP_DEMUX_DONE && state != WEBP_DEMUX_PARSE_ERROR)
        throwTruncated();
    // Of an animation, the first frame. The iterator holds nothing that needs releasing.
    WebPIterator frame{};
    if (!demuxer || !WebPDemuxGetFrame(demuxer.get(), 1, &frame))
        throwDamaged("WebP", "no valid header");
    builder.orientation = orientationOfExif(chunkOf(demuxer.get(), "EXIF"));
    const std::span profile = chunkOf(demuxer.get(), "ICCP");
    builder.profile.assign(profile.begin(), profile.end());

    const int64_t width = WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_WIDTH);
    const int64_t height = WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_HEIGHT);
    const double scale = builder.scaleFor(width, height);
    const auto up = [scale](int64_t pixels) {
        return static_cast<int>(std::ceil(static_cast<double>(pixels) * scale));
    };
    Bitmap canvas(builder.begin(up(width), up(height)));
    const Box box{static_cast<int>(frame.x_offset * scale),
                  static_cast<int>(frame.y_offset * scale), up(frame.x_offset + frame.width),
                  up(frame.y_offset + frame.height)};
    if (box != Box::of(canvas.size()))
        std::ranges::fill(canvas.pixels(), Rgba{});
    decodeFrame(frame, box, canvas);
    for (int y = 0; y < canvas.size().height; ++y)
        builder.addRow(y, canvas.row(y));
}

} // namespace mrf
