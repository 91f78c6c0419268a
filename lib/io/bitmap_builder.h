// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <optional>

#include "image/orientation.h"
#include "io/bitmap.h"
#include "io/colour_profile.h"

namespace mrf {

struct ReadOptions {
    int64_t maxSide;
    int64_t maxPixels;
    /// Only for a photo: the upright size that it must still cover when it is reduced.
    std::optional<Size> frame;
};

/// Collects a decoder's rows. A photo is reduced as they come, so it is never held at its full
/// size.
class BitmapBuilder {
public:
    explicit BitmapBuilder(const ReadOptions &options) : options_(options) {}

    const ReadOptions &options() const { return options_; }

    /// The least scale, up to 1, at which a decoder that can scale should decode an image of this
    /// size. Throws BitmapError if that size is out of bounds.
    double scaleFor(int64_t width, int64_t height);

    /// Takes the size of the rows that follow, and returns it. Throws as above.
    Size begin(int64_t width, int64_t height);

    /// Rows come from the top down, or from the bottom up.
    void addRow(int y, std::span<const Rgba> pixels);

    /// Turns amounts of cyan, magenta, yellow and black ink into colours, in place.
    void convertCmyk(std::span<Rgba> pixels);

    /// The upright image, and for a photo in sRGB.
    Bitmap finish();

    // A decoder sets these as soon as it knows them.
    Orientation orientation;
    std::vector<uint8_t> profile; // ICC
    std::vector<Rgba> palette;

private:
    void addToSums(int y, std::span<const Rgba> pixels);

    ReadOptions options_;
    bool reduced_ = false;
    int factor_ = 1; // the side of the box filter
    Bitmap bitmap_;
    Orientation stored_;                        // what `addRow` has applied already
    Size size_;                                 // of the bitmap, before that
    std::vector<std::array<uint32_t, 4>> sums_; // of one row of boxes, premultiplied
    int summedRows_ = 0;
    std::optional<ColourProfile> inks_;
};

} // namespace mrf
