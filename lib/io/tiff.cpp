// SPDX-License-Identifier: MIT

// Debian's libtiff links the GPL libjbig, and so does gdk-pixbuf through it. Hence this reader.

#include "io/decoders.h"
#include "io/tiff_compression.h"
#include "io/tiff_samples.h"

namespace mrf {
namespace {

// Bounds the time that a small file can claim: four float channels at the largest size.
constexpr uint64_t kMaxBytesPerPixel = 16;
// No coding grows its data more than this. Fax comes closest.
constexpr uint64_t kMaxExpansion = 16;
constexpr uint64_t kMaxHeaderBytes = 1 << 16;

/// Reads strips as tiles that are as wide as the image.
class TiffReader {
public:
    TiffReader(std::FILE *file, BitmapBuilder &builder)
        : builder_(builder), tiff_(file), decompress_(tiff_),
          samples_(tiff_, decompress_.usesPredictor(), builder)
    {
        // Its first image is only a thumbnail.
        if (tiff_.has(TiffTag::DngVersion))
            throwUnsupported("a camera's raw DNG file", "a JPEG");
        builder.orientation = Orientation::ofTag(tiff_.value(TiffTag::Orientation, 1));
        if (builder.options().frame)
            builder.profile = tiff_.bytesOf(TiffTag::IccProfile);
        size_ = builder.begin(tiff_.value(TiffTag::Width, 0), tiff_.value(TiffTag::Height, 0));
        readLayout();
    }

    void read()
    {
        if (samples_.needsMeasuring())
            for (int top = 0; top < size_.height; top += tile_.height)
                forEachRow(top, [&](uint32_t /*plane*/, int /*left*/, int /*y*/, auto samples) {
                    samples_.measure(samples);
                });

        // A row is whole once its last tile has been read. If that is its only one, none is kept.
        const bool keepsRows = tilesAcross() * samples_.planes() > 1;
        const size_t stride = size_.width * samples_.pixelBytes();
        const auto bytes =
            std::make_unique_for_overwrite<uint8_t[]>(stride * (keepsRows ? tile_.height : 1));
        std::vector<Rgba> pixels(size_.width);
        for (int top = 0; top < size_.height; top += tile_.height) {
            forEachRow(top, [&](uint32_t plane, int left, int y, auto samples) {
                const std::span row(&bytes[keepsRows ? (y - top) * stride : 0], stride);
                const int right = std::min(left + tile_.width, size_.width);
                samples_.narrow(
                    samples, plane,
                    row.first(right * samples_.pixelBytes()).subspan(left * samples_.pixelBytes()));
                if (right == size_.width && plane + 1 == samples_.planes()) {
                    samples_.toPixels(row.data(), pixels, builder_);
                    builder_.addRow(y, pixels);
                }
            });
        }
    }

private:
    void readLayout()
    {
        const bool tiled = tiff_.has(TiffTag::TileWidth);
        const uint32_t width = tiff_.value(TiffTag::TileWidth, size_.width);
        const uint32_t height =
            tiff_.value(tiled ? TiffTag::TileHeight : TiffTag::RowsPerStrip, size_.height);
        if (width == 0 || width > builder_.options().maxSide || height == 0)
            throwDamaged("TIFF", "its strips or tiles have an impossible size");
        tile_ = {static_cast<int>(width),
                 static_cast<int>(std::min<uint32_t>(height, size_.height))};
        // Early writers put tiles under the tags for strips.
        const bool ownTags = tiled && tiff_.has(TiffTag::TileOffsets);
        offsets_ = tiff_.values(ownTags ? TiffTag::TileOffsets : TiffTag::StripOffsets);
        counts_ = tiff_.values(ownTags ? TiffTag::TileBytes : TiffTag::StripBytes);
        if (std::min(offsets_.size(), counts_.size()) <
            tilesAcross() * tilesDown() * samples_.planes())
            throwDamaged("TIFF", "it has too few strips or tiles");
        const uint64_t limit = kMaxBytesPerPixel * builder_.options().maxPixels;
        if (samples_.bytesFor(width) * tilesAcross() * samples_.planes() * size_.height > limit)
            throw BitmapError("the picture is too large: its samples take more than " +
                              std::to_string(limit / 1'000'000) + " MB");
    }

    size_t tilesAcross() const { return (size_.width + tile_.width - 1) / tile_.width; }
    size_t tilesDown() const { return (size_.height + tile_.height - 1) / tile_.height; }

    /// Calls visit(plane, left, y, samples) for each row of each tile that starts at `top`.
    template <typename Visit>
    void forEachRow(int top, Visit visit)
    {
        const int rows = std::min(tile_.height, size_.height - top);
        const size_t stride = samples_.bytesFor(tile_.width);
        // Untouched until it is filled, so that a header that overstates the size costs no memory.
        const auto bytes = std::make_unique_for_overwrite<uint8_t[]>(stride * rows);
        std::vector<uint64_t> samples;
        for (uint32_t plane = 0; plane < samples_.planes(); ++plane) {
            size_t tile = (plane * tilesDown() + top / tile_.height) * tilesAcross();
            for (int left = 0; left < size_.width; left += tile_.width, ++tile) {
                const uint64_t count =
                    std::min(counts_[tile], kMaxExpansion * stride * rows + kMaxHeaderBytes);
                decompress_(tiff_.bytes(offsets_[tile], count), tile_.width, stride,
                            {bytes.get(), stride * rows});
                for (int row = 0; row < rows; ++row) {
                    samples_.unpack({&bytes[row * stride], stride}, tile_.width, samples);
                    visit(plane, left, top + row, std::span<const uint64_t>(samples));
                }
            }
        }
    }

    BitmapBuilder &builder_;
    TiffDirectory tiff_;
    TiffDecompressor decompress_;
    TiffSamples samples_;
    Size size_;
    Size tile_;
    std::vector<uint64_t> offsets_;
    std::vector<uint64_t> counts_;
};

} // namespace

void decodeTiff(std::FILE *file, BitmapBuilder &builder)
{
    TiffReader(file, builder).read();
}

} // namespace mrf
