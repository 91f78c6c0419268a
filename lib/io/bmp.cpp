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

enum Compression : uint32_t { Plain, RunLength8, RunLength4, BitFields, Jpeg, Png, AlphaBitFields };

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
    BmpReader(std::FILE *file, BitmapBuilder &builder) : file_(file), builder_(builder) {}

    void read()
    {
        seek(kFileHeaderBytes - 4);
        const uint32_t pixelOffset = number(4);
        readHeader();
        builder_.begin(width_, std::abs(height_));
        pixels_.resize(width_);
        // Most writers leave the fourth byte zero, and mean opaque.
        if (bits_ > 8 && !hasAlpha(pixelOffset))
            masks_[3] = 0;
        seek(pixelOffset);
        if (compression_ == RunLength8 || compression_ == RunLength4)
            return readRuns();
        for (int y = 0; y < rows(); ++y) {
            readRow();
            addRow(y);
        }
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
        if (compression_ == Jpeg || compression_ == Png || bits_ == 64)
            throwUnsupported(
                bits_ == 64 ? "BMP with 64 bits a pixel" : "BMP that wraps a JPEG or PNG", "a PNG");
        if ((!indexed && bits_ != 16 && bits_ != 24 && bits_ != 32) ||
            compression_ > AlphaBitFields)
            throwDamaged("BMP", "unknown depth or compression");

        if (indexed)
            readPalette(headerBytes);
        else if (compression_ >= BitFields)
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
        masks_[3] = 0;
        palette_.fill(unpack(0));
        for (uint32_t i = 0; i < count; ++i)
            palette_[i] = unpack(number(core ? 3 : 4));
        builder_.palette.assign(palette_.begin(), palette_.begin() + count);
    }

    void readMasks(uint32_t headerBytes)
    {
        seek(kFileHeaderBytes + kInfoHeaderBytes);
        masks_ = {number(4), number(4), number(4),
                  headerBytes >= kHeaderBytesWithAlpha || compression_ == AlphaBitFields ? number(4)
                                                                                         : 0};
    }

    bool hasAlpha(uint32_t pixelOffset)
    {
        seek(pixelOffset);
        for (int y = 0; y < rows() && masks_[3] != 0 && bits_ != 24; ++y) {
            readRow();
            if (std::ranges::any_of(pixels_, [](Rgba pixel) { return pixel.alpha != 0; }))
                return true;
        }
        return false;
    }

    void readRow()
    {
        std::vector<uint8_t> line((width_ * bits_ + 31) / 32 * 4);
        readExactly(file_, line);
        int bit = 0;
        for (Rgba &pixel : pixels_) {
            const uint8_t *at = &line[bit / 8];
            pixel = bits_ > 8 ? unpack(littleEndian(at, bits_ / 8))
                              : palette_[*at >> (8 - bits_ - bit % 8) & ((1 << bits_) - 1)];
            bit += bits_;
        }
    }

    void readRuns()
    {
        enum Escape : uint32_t { EndOfLine, EndOfBitmap, Delta };
        std::ranges::fill(pixels_, palette_[0]);
        const uint32_t perByte = compression_ == RunLength4 ? 2 : 1;
        int64_t x = 0;
        int y = 0;
        const auto put = [&](uint32_t byte, uint32_t i) {
            if (x < width_)
                pixels_[x++] = palette_[perByte == 1 ? byte : byte >> (i % 2 == 0 ? 4 : 0) & 0xf];
        };
        const auto moveDown = [&](int count) {
            for (; count > 0 && y < rows(); --count) {
                addRow(y++);
                std::ranges::fill(pixels_, palette_[0]);
            }
        };
        while (y < rows()) {
            const uint32_t count = number(1);
            const uint32_t value = number(1);
            if (count > 0) {
                for (uint32_t i = 0; i < count; ++i)
                    put(value, i);
            } else if (value == EndOfLine) {
                x = 0;
                moveDown(1);
            } else if (value == EndOfBitmap) {
                moveDown(rows());
            } else if (value == Delta) {
                x += number(1);
                moveDown(static_cast<int>(number(1)));
            } else {
                std::array<uint8_t, 256> literal{};
                const size_t bytes = (value + perByte - 1) / perByte;
                readExactly(file_, std::span(literal).first(bytes + bytes % 2));
                for (uint32_t i = 0; i < value; ++i)
                    put(literal[i / perByte], i);
            }
        }
    }

    int rows() const { return static_cast<int>(std::abs(height_)); }
    void addRow(int index) { builder_.addRow(height_ < 0 ? index : rows() - 1 - index, pixels_); }

    Rgba unpack(uint32_t pixel) const
    {
        return {channel(pixel, masks_[0]), channel(pixel, masks_[1]), channel(pixel, masks_[2]),
                masks_[3] == 0 ? uint8_t{255} : channel(pixel, masks_[3])};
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
    BitmapBuilder &builder_;
    std::vector<Rgba> pixels_; // one row
    int64_t width_ = 0;
    int64_t height_ = 0; // negative if the top row comes first
    int bits_ = 0;
    uint32_t compression_ = Plain;
    std::array<uint32_t, 4> masks_{0xff0000, 0xff00, 0xff, 0xff000000};
    std::array<Rgba, 256> palette_{};
};

} // namespace

void decodeBmp(std::FILE *file, BitmapBuilder &builder)
{
    BmpReader(file, builder).read();
}

} // namespace mrf
