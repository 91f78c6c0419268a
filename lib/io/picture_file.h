// SPDX-License-Identifier: MIT

#pragma once

#include <string>

#include "io/bitmap.h"

// These read a PNG, JPEG, GIF, BMP, TIFF, WebP or Netpbm file, whatever its name, and turn it
// upright. They throw BitmapError.

namespace mrf {

constexpr int kMaxMaskSide = 8192;
constexpr int kMaxPhotoSide = 100'000;
constexpr int64_t kMaxPhotoPixels = 250'000'000;

/// For masks and strokes: every pixel, with the values that the file has.
Bitmap readBitmap(const std::string &path);

/// In sRGB, and reduced while it is decoded, as far as it still covers `frame` pixel for pixel.
Bitmap readPhoto(const std::string &path, Size frame);

} // namespace mrf
