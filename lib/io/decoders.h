// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <cstdio>
#include <span>

#include "io/bitmap.h"

// OpenCV's imgcodecs would read all of these, but it loads GDAL and over a hundred other libraries
// into every pipeline, and does not report why a file fails. Each decoder reads a file from its
// start, checks the size before any pixel, and throws BitmapError if it cannot read the whole
// image.

namespace mrf {

Bitmap decodeBmp(std::FILE *file);
Bitmap decodeJpeg(std::FILE *file);
Bitmap decodeNetpbm(std::FILE *file);
Bitmap decodePng(std::FILE *file);
Bitmap decodeTiff(std::FILE *file);
Bitmap decodeWebp(std::FILE *file);

/// Fills `bytes`, or throws.
void readExactly(std::FILE *file, std::span<uint8_t> bytes);

[[noreturn]] void throwTruncated();
[[noreturn]] void throwDamaged(const std::string &format, const std::string &detail);

/// Fills `out` from one TIFF strip or tile (raw, LZW, Deflate or PackBits). `compression` is the
/// tag's value. Throws BitmapError if it is unknown, or the data is damaged or too short.
void decompressTiff(uint32_t compression, std::span<const uint8_t> in, std::span<uint8_t> out);

} // namespace mrf
