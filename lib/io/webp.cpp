// SPDX-License-Identifier: MIT

#include <vector>

#include <webp/decode.h>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr size_t kChunkBytes = 1 << 16;

void check(VP8StatusCode status)
{
    if (status == VP8_STATUS_NOT_ENOUGH_DATA || status == VP8_STATUS_SUSPENDED)
        throwTruncated();
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        throw std::bad_alloc();
    if (status != VP8_STATUS_OK)
        throwDamaged("WebP", status == VP8_STATUS_UNSUPPORTED_FEATURE ? "animation" : "bitstream");
}

} // namespace

Bitmap decodeWebp(std::FILE *file)
{
    std::vector<uint8_t> chunk(kChunkBytes);
    size_t count = std::fread(chunk.data(), 1, chunk.size(), file);
    int width = 0;
    int height = 0;
    if (!WebPGetInfo(chunk.data(), count, &width, &height))
        throwDamaged("WebP", "no valid header");
    Bitmap bitmap(width, height);

    const std::unique_ptr<WebPIDecoder, decltype(&WebPIDelete)> decoder(
        WebPINewRGB(MODE_RGBA, bitmap.rowBytes(0), bitmap.pixels().size_bytes(),
                    static_cast<int>(bitmap.row(0).size_bytes())),
        WebPIDelete);
    if (!decoder)
        throw std::bad_alloc();
    VP8StatusCode status = VP8_STATUS_SUSPENDED;
    while (status == VP8_STATUS_SUSPENDED && count > 0) {
        status = WebPIAppend(decoder.get(), chunk.data(), count);
        count = std::fread(chunk.data(), 1, chunk.size(), file);
    }
    check(status);
    return bitmap;
}

} // namespace mrf
