// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <span>
#include <string>

#include "io/bitmap_builder.h"

// OpenCV's imgcodecs would read all of these, but it loads GDAL and over a hundred other libraries
// into every pipeline, and does not report why a file fails. Each decoder reads a file from its
// start, checks the size before any pixel, and throws BitmapError if it cannot read the whole
// image.

namespace mrf {

using Decoder = void (*)(std::FILE *file, BitmapBuilder &builder);

void decodeBmp(std::FILE *file, BitmapBuilder &builder);
void decodeGif(std::FILE *file, BitmapBuilder &builder);
void decodeJpeg(std::FILE *file, BitmapBuilder &builder);
void decodeNetpbm(std::FILE *file, BitmapBuilder &builder);
void decodePng(std::FILE *file, BitmapBuilder &builder);
void decodeTiff(std::FILE *file, BitmapBuilder &builder);
void decodeWebp(std::FILE *file, BitmapBuilder &builder);

/// Decodes a strip or tile of a TIFF to interleaved samples. `tables` may be empty. `toRgb` says
/// that the stream holds YCbCr, which is to be converted.
void decodeJpegStrip(std::span<const uint8_t> tables, std::span<const uint8_t> in, bool toRgb,
                     size_t rowBytes, std::span<uint8_t> out);

/// Upright if the Exif data has no orientation, or is damaged.
Orientation orientationOfExif(std::span<const uint8_t> exif);

/// Nothing if the chunk does not give one.
std::optional<Orientation> orientationOfPngText(std::string_view key, std::string_view text);

struct CloseFile {
    void operator()(std::FILE *file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// Reads from `bytes`, which must outlive the result and not be empty.
File openMemory(std::span<const uint8_t> bytes);

/// Rewinds the file.
uint64_t sizeOf(std::FILE *file);

/// Fills `bytes`, or throws.
void readExactly(std::FILE *file, std::span<uint8_t> bytes);

[[noreturn]] void throwTruncated();
[[noreturn]] void throwDamaged(const std::string &format, const std::string &detail);
/// For a valid file. `remedy` is a kind of file to save it as.
[[noreturn]] void throwUnsupported(const std::string &feature, const std::string &remedy);

} // namespace mrf
