// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <cstdio>
#include <map>
#include <vector>

namespace mrf {

enum class TiffTag : uint16_t {
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    FillOrder = 266,
    StripOffsets = 273,
    Orientation = 274,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripBytes = 279,
    PlanarConfiguration = 284,
    Group3Options = 292,
    Predictor = 317,
    ColourMap = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileBytes = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    JpegTables = 347,
    IccProfile = 34675,
    DngVersion = 50706,
};

struct TiffPhotometric {
    enum : uint32_t { kWhiteIsZero, kBlackIsZero, kRgb, kPalette, kMask, kCmyk, kYCbCr };
};

/// The tags of the first image of a TIFF or BigTIFF file, or of Exif data, which has the same form.
/// Every method throws BitmapError for data that is damaged.
class TiffDirectory {
public:
    explicit TiffDirectory(std::FILE *file);

    bool has(TiffTag tag) const { return entries_.contains(tag); }

    /// Not empty. The tag must be there.
    std::vector<uint64_t> values(TiffTag tag) const;
    uint32_t value(TiffTag tag, uint32_t defaultValue) const;
    /// Empty if the tag is not there.
    std::vector<uint8_t> bytesOf(TiffTag tag) const;

    std::vector<uint8_t> bytes(uint64_t offset, uint64_t count) const;
    /// An integer in the file's byte order.
    uint64_t number(const uint8_t *at, size_t width) const
    {
        uint64_t value = 0;
        for (size_t i = 0; i < width; ++i)
            value = value << 8 | at[bigEndian_ ? i : width - 1 - i];
        return value;
    }

private:
    struct Entry {
        size_t width; // of a value, or 0 if the values are not integers
        uint64_t count;
        std::vector<uint8_t> field; // the values, or their offset
    };

    std::FILE *file_;
    uint64_t size_;
    bool bigEndian_ = false;
    std::map<TiffTag, Entry> entries_;
};

} // namespace mrf
