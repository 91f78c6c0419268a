// SPDX-License-Identifier: MIT

#pragma once

#include "io/bitmap_builder.h"
#include "io/tiff_directory.h"

namespace mrf {

/// Turns the rows of a TIFF's strips or tiles into pixels.
class TiffSamples {
public:
    /// Throws BitmapError for a kind of sample that it cannot read.
    TiffSamples(const TiffDirectory &tiff, bool usesPredictor, BitmapBuilder &builder);

    /// How many planes the channels are stored in.
    uint32_t planes() const { return planar_ ? channels_ : 1; }
    size_t bytesFor(size_t pixels) const { return (pixels * stored() * bits_ + 7) / 8; }

    /// The samples of one row of one plane, which has `width` pixels. It overwrites the row.
    void unpack(std::span<uint8_t> row, size_t width, std::vector<uint64_t> &samples) const;

    /// Integers of more than 8 bits often hold only small labels. For these, every row must be
    /// measured before any is converted.
    bool needsMeasuring() const { return format_ != kFloat && bits_ > (isPhoto_ ? 16 : 8); }
    void measure(std::span<const uint64_t> samples);

    /// Writes one plane's samples to its pixels, as bytes.
    void narrow(std::span<const uint64_t> samples, uint32_t plane, std::span<uint8_t> out) const;

    /// Of a narrowed pixel. The three colours from a palette take the place of its index.
    size_t pixelBytes() const { return channels_ + (palette_.empty() ? 0 : 2); }
    void toPixels(const uint8_t *bytes, std::span<Rgba> pixels, BitmapBuilder &builder) const;

private:
    enum Format : uint32_t { kUnsigned = 1, kSigned, kFloat, kUndefined };

    void checkSupport(const TiffDirectory &tiff) const;
    void findAlpha(const TiffDirectory &tiff);
    uint32_t colours() const;
    uint32_t stored() const { return planar_ ? 1 : channels_; }
    uint64_t magnitudeOf(uint64_t sample) const;
    uint8_t levelOf(uint64_t sample) const;

    const TiffDirectory &tiff_;
    uint32_t bits_;
    uint32_t channels_;
    uint32_t photometric_;
    uint32_t predictor_;
    uint32_t format_;
    bool planar_;
    bool isPhoto_;
    uint32_t alpha_ = 0; // its channel, or 0 for none
    bool premultiplied_ = false;
    uint64_t largest_ = 0;
    std::vector<Rgba> palette_;
};

} // namespace mrf
