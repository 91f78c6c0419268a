// SPDX-License-Identifier: MIT

// Reads the TIFF variants used for masks. Debian's libtiff is avoided: it links the GPL libjbig.

#include <array>
#include <bit>
#include <map>
#include <vector>

#include "io/decoders.h"

namespace mrf {
namespace {

enum Tag : uint16_t {
    kWidth = 256,
    kHeight = 257,
    kBitsPerSample = 258,
    kCompression = 259,
    kPhotometric = 262,
    kStripOffsets = 273,
    kSamplesPerPixel = 277,
    kRowsPerStrip = 278,
    kStripBytes = 279,
    kPlanarConfiguration = 284,
    kPredictor = 317,
    kColourMap = 320,
    kTileWidth = 322,
    kTileHeight = 323,
    kTileOffsets = 324,
    kTileBytes = 325,
    kSampleFormat = 339,
};

enum Photometric : uint32_t { kWhiteIsZero, kBlackIsZero, kRgb, kPalette };
constexpr uint32_t kDifferences = 2; // a predictor
constexpr uint32_t kFloat = 3;       // a sample format
// More values than any one tag needs, even for an image of the largest size.
constexpr uint32_t kMaxValues = 1 << 20;

/// The tags of a file's first image, and the bytes that they point to.
class TiffFile {
public:
    explicit TiffFile(std::FILE *file) : file_(file)
    {
        std::fseek(file, 0, SEEK_END);
        size_ = static_cast<uint64_t>(std::max(std::ftell(file), 0L));
        const auto header = bytes(0, 8);
        bigEndian_ = header[0] == 'M';
        if (number(&header[2], 2) != 42)
            throw BitmapError("BigTIFF is not supported; save it as an ordinary TIFF");
        const uint64_t start = number(&header[4], 4);
        const auto entries = bytes(start + 2, sizeof(Entry) * number(bytes(start, 2).data(), 2));
        for (size_t at = 0; at < entries.size(); at += sizeof(Entry))
            std::copy_n(&entries[at], sizeof(Entry), entries_[number(&entries[at], 2)].begin());
    }

    std::vector<uint8_t> bytes(uint64_t offset, uint64_t count) const
    {
        if (offset + count > size_ || std::fseek(file_, static_cast<long>(offset), SEEK_SET) != 0)
            throwTruncated();
        std::vector<uint8_t> result(count);
        if (count > 0)
            readExactly(file_, result);
        return result;
    }

    uint32_t number(const uint8_t *at, size_t width) const
    {
        uint32_t value = 0;
        for (size_t i = 0; i < width; ++i)
            value = value << 8 | at[bigEndian_ ? i : width - 1 - i];
        return value;
    }

    bool has(Tag tag) const { return entries_.contains(tag); }

    std::vector<uint32_t> values(Tag tag) const
    {
        if (!has(tag))
            throwDamaged("TIFF", "tag " + std::to_string(tag) + " is missing");
        const Entry &entry = entries_.at(tag);
        const uint32_t type = number(&entry[2], 2);
        const size_t width = type == 1 ? 1 : type == 3 ? 2 : type == 4 ? 4 : 0;
        const uint32_t count = number(&entry[4], 4);
        if (width == 0 || count == 0 || count > kMaxValues)
            throwDamaged("TIFF", "tag " + std::to_string(tag) + " makes no sense");
        const auto data = width * count <= 4 ? std::vector(entry.begin() + 8, entry.end())
                                             : bytes(number(&entry[8], 4), width * count);
        std::vector<uint32_t> result(count);
        for (size_t i = 0; i < count; ++i)
            result[i] = number(&data[i * width], width);
        return result;
    }

    uint32_t value(Tag tag, uint32_t defaultValue) const
    {
        return has(tag) ? values(tag)[0] : defaultValue;
    }

private:
    using Entry = std::array<uint8_t, 12>; // tag, type, count, and the values or their offset

    std::FILE *file_;
    uint64_t size_ = 0;
    bool bigEndian_ = false;
    std::map<uint32_t, Entry> entries_;
};

/// Turns rows of samples into pixels.
class RowFormat {
public:
    explicit RowFormat(const TiffFile &file)
        : file_(file), bits_(file.value(kBitsPerSample, 1)),
          channels_(file.value(kSamplesPerPixel, 1)),
          photometric_(file.value(kPhotometric, kBlackIsZero)),
          predictor_(file.value(kPredictor, 1)), isFloat_(file.value(kSampleFormat, 1) == kFloat)
    {
        if (photometric_ > kPalette || channels_ < colours() || channels_ > colours() + 1 ||
            !std::has_single_bit(bits_) || bits_ > 32 || (isFloat_ && bits_ != 32) ||
            predictor_ > kDifferences ||
            (channels_ > 1 && file.value(kPlanarConfiguration, 1) != 1))
            throw BitmapError("its kind of TIFF is not supported; save it as grey, a palette or "
                              "interleaved RGB");
        if (photometric_ == kPalette) {
            palette_ = file.values(kColourMap);
            if (palette_.size() != uint64_t{3} << bits_)
                throwDamaged("TIFF", "the palette has the wrong size");
        }
    }

    size_t bytesFor(size_t pixels) const { return (pixels * channels_ * bits_ + 7) / 8; }

    void convert(const uint8_t *row, std::span<Rgba> pixels) const
    {
        std::array<uint32_t, 4> samples{};
        size_t index = 0;
        for (Rgba &pixel : pixels) {
            for (size_t c = 0; c < channels_; ++c)
                samples[c] =
                    (sampleAt(row, index++) + (predictor_ == kDifferences ? samples[c] : 0)) &
                    maxSample();
            pixel = {colourOf(samples, 0), colourOf(samples, 1), colourOf(samples, 2),
                     channels_ > colours() ? narrow(samples[colours()]) : uint8_t{255}};
        }
    }

private:
    uint32_t colours() const { return photometric_ == kRgb ? 3 : 1; }
    uint32_t maxSample() const { return UINT32_MAX >> (32 - bits_); }

    uint32_t sampleAt(const uint8_t *row, size_t index) const
    {
        const size_t bit = index * bits_;
        return bits_ < 8 ? row[bit / 8] >> (8 - bits_ - bit % 8) & maxSample()
                         : file_.number(row + bit / 8, bits_ / 8);
    }

    uint8_t narrow(uint32_t sample) const
    {
        if (isFloat_) {
            const auto level = std::bit_cast<float>(sample);
            return level > 0 ? static_cast<uint8_t>(std::lround(std::min(level, 1.0F) * 255)) : 0;
        }
        return bits_ > 8 ? narrowSample(std::min<uint32_t>(sample, UINT16_MAX))
                         : static_cast<uint8_t>(sample * 255 / maxSample());
    }

    uint8_t colourOf(const std::array<uint32_t, 4> &samples, size_t channel) const
    {
        if (photometric_ == kPalette)
            return narrowSample(palette_[(channel << bits_) + samples[0]]);
        const uint8_t level = narrow(samples[photometric_ == kRgb ? channel : 0]);
        return photometric_ == kWhiteIsZero ? 255 - level : level;
    }

    const TiffFile &file_;
    uint32_t bits_;
    uint32_t channels_;
    uint32_t photometric_;
    uint32_t predictor_;
    bool isFloat_;
    std::vector<uint32_t> palette_; // all reds, then all greens, then all blues
};

} // namespace

Bitmap decodeTiff(std::FILE *file)
{
    const TiffFile tiff(file);
    Bitmap bitmap(tiff.value(kWidth, 0), tiff.value(kHeight, 0));
    const RowFormat format(tiff);

    // A strip is a tile as wide as the image.
    const bool tiled = tiff.has(kTileWidth);
    const auto width = static_cast<uint32_t>(bitmap.size().width);
    const auto height = static_cast<uint32_t>(bitmap.size().height);
    const uint32_t tileWidth = tiff.value(kTileWidth, width);
    const uint32_t tileHeight =
        std::min(tiff.value(tiled ? kTileHeight : kRowsPerStrip, height), height);
    if (tileWidth == 0 || tileWidth > kMaxBitmapSide || tileHeight == 0)
        throwDamaged("TIFF", "its strips or tiles have an impossible size");
    const auto offsets = tiff.values(tiled ? kTileOffsets : kStripOffsets);
    const auto counts = tiff.values(tiled ? kTileBytes : kStripBytes);
    const uint32_t compression = tiff.value(kCompression, 1);

    // Untouched until it is filled, so that a header that overstates the size costs no memory.
    const size_t stride = format.bytesFor(tileWidth);
    const auto samples = std::make_unique_for_overwrite<uint8_t[]>(stride * tileHeight);
    size_t tile = 0;
    for (uint32_t top = 0; top < height; top += tileHeight) {
        const uint32_t rows = std::min(tileHeight, height - top);
        for (uint32_t left = 0; left < width; left += tileWidth, ++tile) {
            if (tile >= std::min(offsets.size(), counts.size()))
                throwDamaged("TIFF", "it has too few strips or tiles");
            decompressTiff(compression, tiff.bytes(offsets[tile], counts[tile]),
                           {samples.get(), stride * rows});
            for (uint32_t row = 0; row < rows; ++row)
                format.convert(&samples[row * stride],
                               bitmap.row(static_cast<int>(top + row))
                                   .subspan(left, std::min(tileWidth, width - left)));
        }
    }
    return bitmap;
}

} // namespace mrf
