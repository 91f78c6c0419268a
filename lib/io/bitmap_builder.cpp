// SPDX-License-Identifier: MIT

#include "io/bitmap_builder.h"

#include <string>

namespace mrf {
namespace {

// A larger box could overflow its sums.
constexpr double kMaxFactor = 64;

void placeRow(std::span<const Rgba> pixels, int y, Orientation orientation, Bitmap &upright)
{
    for (int x = 0; x < std::ssize(pixels); ++x) {
        const auto [column, row] = orientation.uprightAt(x, y, upright.size());
        upright.row(row)[column] = pixels[x];
    }
}

} // namespace

double BitmapBuilder::scaleFor(int64_t width, int64_t height)
{
    const std::string size = std::to_string(width) + "x" + std::to_string(height);
    if (width < 1 || height < 1)
        throw BitmapError("the picture has the impossible size " + size);
    const std::string tooLarge = "the picture is too large: " + size + ", where the limit is ";
    if (std::max(width, height) > options_.maxSide)
        throw BitmapError(tooLarge + std::to_string(options_.maxSide) + " pixels a side");
    if (width * height > options_.maxPixels)
        throw BitmapError(tooLarge + std::to_string(options_.maxPixels / 1'000'000) +
                          " megapixels");
    if (!options_.frame)
        return 1;
    const Size frame = orientation.apply(*options_.frame);
    const double scale = std::max(frame.width / static_cast<double>(width),
                                  frame.height / static_cast<double>(height));
    reduced_ = reduced_ || scale < 1;
    return std::clamp(scale, 1 / kMaxFactor, 1.0);
}

Size BitmapBuilder::begin(int64_t width, int64_t height)
{
    factor_ = static_cast<int>(1 / scaleFor(width, height));
    const Size size{static_cast<int>(width), static_cast<int>(height)};
    size_ = {size.width / factor_, size.height / factor_};
    stored_ = orientation;
    bitmap_ = Bitmap(stored_.apply(size_));
    sums_.resize(factor_ > 1 ? size_.width : 0);
    return size;
}

void BitmapBuilder::addRow(int y, std::span<const Rgba> pixels)
{
    if (factor_ == 1)
        placeRow(pixels, y, stored_, bitmap_);
    else if (y / factor_ < size_.height)
        addToSums(y, pixels);
}

void BitmapBuilder::addToSums(int y, std::span<const Rgba> pixels)
{
    const Rgba *in = pixels.data();
    for (auto &[red, green, blue, alpha] : sums_) {
        for (const Rgba *end = in + factor_; in != end; ++in) {
            red += in->red * in->alpha;
            green += in->green * in->alpha;
            blue += in->blue * in->alpha;
            alpha += in->alpha;
        }
    }
    if (++summedRows_ % factor_ != 0)
        return;
    const auto mean = [](uint32_t sum, uint32_t count) {
        return static_cast<uint8_t>((sum + count / 2) / std::max(count, 1U));
    };
    std::vector<Rgba> means;
    means.reserve(sums_.size());
    for (std::array<uint32_t, 4> &sums : sums_) {
        const auto [red, green, blue, alpha] = std::exchange(sums, {});
        means.push_back({mean(red, alpha), mean(green, alpha), mean(blue, alpha),
                         mean(alpha, factor_ * factor_)});
    }
    placeRow(means, y / factor_, stored_, bitmap_);
}

void BitmapBuilder::convertCmyk(std::span<Rgba> pixels)
{
    // A press's black is a dark grey, which a mask's must not be.
    if (!inks_)
        inks_.emplace(options_.frame ? std::span<const uint8_t>(profile)
                                     : std::span<const uint8_t>(),
                      ColourProfile::Space::Cmyk);
    inks_->toSrgb(pixels);
}

Bitmap BitmapBuilder::finish()
{
    // PNG may give its orientation after its pixels.
    if (stored_ == Orientation{} && orientation != stored_) {
        Bitmap upright(orientation.apply(size_));
        for (int y = 0; y < size_.height; ++y)
            placeRow(bitmap_.row(y), y, orientation, upright);
        bitmap_ = std::move(upright);
    }
    if (options_.frame && !inks_)
        ColourProfile(profile, ColourProfile::Space::RgbOrGrey).toSrgb(bitmap_.pixels());
    bitmap_.palette = std::move(palette);
    bitmap_.reduced = reduced_;
    return std::move(bitmap_);
}

} // namespace mrf
