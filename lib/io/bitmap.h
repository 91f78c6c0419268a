// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "base/geometry.h"

namespace mrf {

/// Explains to the user why an image cannot be read.
class BitmapError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Rgba {
    uint8_t red;
    uint8_t green;
    uint8_t blue;
    uint8_t alpha;

    bool isClear() const { return alpha < 128; }
    bool isGrey() const { return red == green && red == blue; }
    uint8_t brightest() const { return std::max({red, green, blue}); }
    bool operator==(const Rgba &) const = default;
};

/// A decoded still image, with no padding between its rows.
class Bitmap {
public:
    Bitmap() = default;
    /// The pixels start undefined and untouched, so a file whose header overstates its size costs
    /// no memory.
    explicit Bitmap(Size size)
        : size_(size), pixels_(std::make_unique_for_overwrite<Rgba[]>(size.area()))
    {
    }

    Size size() const { return size_; }
    std::span<Rgba> row(int y) { return pixels().subspan(offset(y), size_.width); }
    std::span<const Rgba> row(int y) const { return pixels().subspan(offset(y), size_.width); }
    std::span<Rgba> pixels() { return {pixels_.get(), offset(size_.height)}; }
    std::span<const Rgba> pixels() const { return {pixels_.get(), offset(size_.height)}; }
    uint8_t *rowBytes(int y) { return &row(y).front().red; }

    std::vector<Rgba> palette; // the file's, if it has one
    bool reduced = false;      // the file has more pixels than these

private:
    size_t offset(int y) const { return static_cast<size_t>(y) * size_.width; }

    Size size_;
    std::unique_ptr<Rgba[]> pixels_;
};

/// Converts 16 bits to 8. A non-zero value stays non-zero, since it may be a label.
constexpr uint8_t narrowSample(uint16_t sample)
{
    return static_cast<uint8_t>(sample > 0xff ? sample >> 8 : std::min<int>(sample, 1));
}

/// Converts one image's 16-bit samples to 8 bits. Label maps are often saved with 16, and would
/// lose their labels, so an image whose samples all fit in 8 is converted again, unchanged.
class SampleNarrower {
public:
    uint8_t operator()(uint16_t sample)
    {
        largest_ = std::max(largest_, sample);
        return keeps_ ? static_cast<uint8_t>(sample) : narrowSample(sample);
    }

    /// Whether the image should be converted again. If so, this then keeps the samples' values.
    bool wantsSecondPass() { return !keeps_ && (keeps_ = largest_ > 1 && largest_ <= 0xff); }

private:
    uint16_t largest_ = 0;
    bool keeps_ = false;
};

} // namespace mrf
