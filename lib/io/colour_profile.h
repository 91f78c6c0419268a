// SPDX-License-Identifier: MIT

#pragma once

#include "io/bitmap.h"

namespace mrf {

/// Converts from an ICC profile to sRGB, by Little CMS. Like a browser, it ignores a profile that
/// is damaged or for another colour space: RGB then stays as it is, and inks are taken as ideal.
class ColourProfile {
public:
    enum class Space { RgbOrGrey, Cmyk };

    /// `icc` may be empty.
    ColourProfile(std::span<const uint8_t> icc, Space space);

    /// In place. With Space::Cmyk, a pixel's four bytes are amounts of ink, and it becomes opaque.
    void toSrgb(std::span<Rgba> pixels) const;

private:
    Space space_;
    bool grey_ = false;
    std::shared_ptr<void> transform_;
};

} // namespace mrf
