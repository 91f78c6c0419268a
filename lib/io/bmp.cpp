// SPDX-License-Identifier: MIT

#include <array>
#include <bit>
#include <vector>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr uint32_t kFileHeaderBytes = 14;
constexpr uint32_t kCoreHeaderBytes = 12;
constexpr uint32_t kInfoHeaderBytes = 40;
constexpr uint32_t kHeaderBytesWithAlpha = 56;

enum Compression : uint32_t { Plain, RunLength8, RunLength4, BitFields };

uint32_t littleEndian(const uint8_t *bytes, int count)
{
    uint32_t value = 0;
    while (count-- > 0)
        value = value << 8 | bytes[count];
    return value;
}

uint8_t channel(uint32_t pixel, uint32_t mask)
{
    if (mask == 0)
        return 0;
    const int shift = std::countr_zero(mask);
    return static_cast<uint8_t>(uint64_t{(pixel & mask) >> shift} * 255 / (mask >> shift));
}

class BmpReader {
public:
    explicit BmpReader(std::FILE *file) : file_(file) {}

    Bitmap read()
    {
        seek(kFileHeaderBytes - 4);
        const uint32_t pixelOffset = number(4);
        readHeader();
        Bitmap bitmap(width_, std::abs(height_));
        seek(pixelOffset);
        if (compression_ == RunLength8 || compression_ == RunLength4)
            readRuns(bitmap);
        else
            readRows(bitmap);

        // Most writers leave the fourth byte zero, and mean opaque.
        const auto pixels = bitmap.pixels();
        if (std::all_of(pixels.begin(), pixels.end(), [](Rgba pixel) { return pixel.alpha == 0; }))
            for (Rgba &pixel : pixels)
                pixel.alpha = 255;
        return bitmap;
    }

private:
    void readHeader()
    {
        const uint32_t headerBytes = number(4);
        const bool core = headerBytes == kCoreHeaderBytes;
        if (!core && headerBytes < kInfoHeaderBytes)
            throwDamaged("BMP", "unknown header");
        width_ = static_cast<int32_t>(number(core ? 2 : 4));
        height_ = static_cast<int32_t>(number(core ? 2 : 4));
        number(2); // planes
        bits_ = static_cast<int>(number(2));
        compression_ = core ? Plain : number(4);
        const bool indexed = bits_ == 1 || bits_ == 2 || bits_ == 4 || bits_ == 8;
        if ((!indexed && bits_ != 16 && bits_ != 24 && bits_ != 32) || compression_ > BitFields)
            throwDamaged("BMP", "unknown depth or compression");

        if (indexed)
            readPalette(headerBytes);
        else if (compression_ == BitFields)
            readMasks(headerBytes);
        else if (bits_ == 16)
            masks_ = {0x7c00, 0x03e0, 0x001f, 0};
    }

    void readPalette(uint32_t headerBytes)
    {
        const bool core = headerBytes == kCoreHeaderBytes;
        seek(kFileHeaderBytes + 32);
        const uint32_t used = core ? 0 : number(4);
        const uint32_t count = used == 0 ? 1U << bits_ : std::min(used, 1U << bits_);
        seek(int64_t{kFileHeaderBytes} + headerBytes);
        for (uint32_t i = 0; i < count; ++i)
            palette_[i] = unpack(number(core ? 3 : 4) & 0xffffff);
    }

    void readMasks(uint32_t headerBytes)
    {
        seek(kFileHeaderBytes + kInfoHeaderBytes);
        masks_ = {number(4), number(4), number(4),
                  headerBytes >= kHeaderBytesWithAlpha ? number(4) : 0};
    }

    void readRows(Bitmap &bitmap)
    {
        std::vector<uint8_t> line((width_ * bits_ + 31) / 32 * 4);
        for (int y = 0; y < bitmap.size().height; ++y) {
            readExactly(file_, line);
            int bit = 0;
            for (Rgba &pixel : storedRow(bitmap, y)) {
                const uint8_t *at = &line[bit / 8];
                pixel = bits_ > 8 ? unpack(littleEndian(at, bits_ / 8))
                                  : palette_[*at >> (8 - bits_ - bit % 8) & ((1 << bits_) - 1)];
                bit += bits_;
            }
        }
    }

    void readRuns(Bitmap &bitmap)
    {
        enum Escape : uint32_t { EndOfLine, EndOfBitmap, Delta };
        std::fill(bitmap.pixels().begin(), bitmap.pixels().end(), palette_[0]);
        const uint32_t perByte = compression_ == RunLength4 ? 2 : 1;
        int64_t x = 0;
        int y = 0;
        const auto put = [&](uint32_t byte, uint32_t i) {
            if (x < width_)
                storedRow(bitmap, y)[x++] =
                    palette_[perByte == 1 ? byte : byte >> (i % 2 == 0 ? 4 : 0) & 0xf];
        };
        while (y < bitmap.size().height) {
            const uint32_t count = number(1);
            const uint32_t value = number(1);
            if (count > 0) {
                for (uint32_t i = 0; i < count; ++i)
                    put(value, i);
            } else if (value == EndOfLine) {
                x = 0;
                ++y;
            } else if (value == EndOfBitmap) {
                return;
            } else if (value == Delta) {
                x += number(1);
                y += static_cast<int>(number(1));
            } else {
                std::array<uint8_t, 256> literal{};
                const size_t bytes = (value + perByte - 1) / perByte;
                readExactly(file_, std::span(literal).first(bytes + bytes % 2));
                for (uint32_t i = 0; i < value; ++i)
                    put(literal[i / perByte], i);
            }
        }
    }

    std::span<Rgba> storedRow(Bitmap &bitmap, int index) const
    {
        return bitmap.row(height_ < 0 ? index : bitmap.size().height - 1 - index);
    }

    Rgba unpack(uint32_t pixel) const
    {
        return {channel(pixel, masks_[0]), channel(pixel, masks_[1]), channel(pixel, masks_[2]),
                channel(pixel, masks_[3])};
    }

    uint32_t number(int bytes)
    {
        std::array<uint8_t, 4> buffer{};
        readExactly(file_, std::span(buffer).first(bytes));
        return littleEndian(buffer.data(), bytes);
    }

    void seek(int64_t offset)
    {
        if (fseeko(file_, offset, SEEK_SET) != 0)
            throwTruncated();
    }

    std::FILE *file_;
    int64_t width_ = 0;
    int64_t height_ = 0; // negative if the top row comes first
    int bits_ = 0;
    uint32_t compression_ = Plain;
    std::array<uint32_t, 4> masks_{0xff0000, 0xff00, 0xff, 0xff000000};
    std::array<Rgba, 256> palette_{};
};

} // namespace

Bitmap decodeBmp(std::FILE *file)
{
    return BmpReader(file).read();
}

} // namespace mrf
