// SPDX-License-Identifier: MIT

#include "io/bitmap.h"

#include <array>
#include <cerrno>
#include <filesystem>
#include <string_view>

#include "io/decoders.h"

namespace mrf {
namespace {

using namespace std::string_view_literals;

struct Format {
    std::string_view signature;
    Bitmap (*decode)(std::FILE *);
};

constexpr std::array kFormats{
    Format{"\x89PNG"sv, decodePng}, Format{"\xff\xd8"sv, decodeJpeg}, Format{"BM"sv, decodeBmp},
    Format{"II*\0"sv, decodeTiff},  Format{"MM\0*"sv, decodeTiff},    Format{"II+\0"sv, decodeTiff},
    Format{"MM\0+"sv, decodeTiff},  Format{"RIFF"sv, decodeWebp},     Format{"P1"sv, decodeNetpbm},
    Format{"P2"sv, decodeNetpbm},   Format{"P3"sv, decodeNetpbm},     Format{"P4"sv, decodeNetpbm},
    Format{"P5"sv, decodeNetpbm},   Format{"P6"sv, decodeNetpbm},
};

Size checkedSize(int64_t width, int64_t height)
{
    const std::string size = std::to_string(width) + "x" + std::to_string(height);
    const std::string limit = std::to_string(kMaxBitmapSide);
    if (width < 1 || height < 1)
        throw BitmapError("the picture has the impossible size " + size);
    if (width > kMaxBitmapSide || height > kMaxBitmapSide)
        throw BitmapError("the picture is too large: " + size + ", where the limit is " + limit +
                          "x" + limit);
    return {static_cast<int>(width), static_cast<int>(height)};
}

Bitmap decode(std::FILE *file)
{
    std::array<char, 4> start{};
    const std::string_view signature(start.data(), std::fread(start.data(), 1, start.size(), file));
    if (signature.empty())
        throw BitmapError("the file is empty");
    std::rewind(file);
    for (const Format &format : kFormats)
        if (signature.starts_with(format.signature))
            return format.decode(file);
    throw BitmapError("it is not a PNG, JPEG, BMP, TIFF, WebP or PGM picture");
}

} // namespace

Bitmap::Bitmap(int64_t width, int64_t height)
    : size_(checkedSize(width, height)),
      pixels_(std::make_unique_for_overwrite<Rgba[]>(size_.area()))
{
}

Bitmap readBitmap(const std::string &path)
{
    std::error_code error;
    const auto status = std::filesystem::status(path, error);
    if (error)
        throw BitmapError(error.message());
    if (is_directory(status))
        throw BitmapError("it is a directory");
    // Opening a pipe could block for ever.
    if (!is_regular_file(status))
        throw BitmapError("it is not a regular file");

    const auto close = [](std::FILE *file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"));
    if (!file)
        throw BitmapError(std::generic_category().message(errno));
    try {
        return decode(file.get());
    } catch (const std::bad_alloc &) {
        throw BitmapError("there is not enough memory to decode it");
    }
}

void readExactly(std::FILE *file, std::span<uint8_t> bytes)
{
    if (std::fread(bytes.data(), 1, bytes.size(), file) != bytes.size())
        throwTruncated();
}

void throwTruncated()
{
    throw BitmapError("the file is truncated");
}

void throwDamaged(const std::string &format, const std::string &detail)
{
    throw BitmapError("the " + format + " data is damaged or unsupported (" + detail + ")");
}

} // namespace mrf
