// SPDX-License-Identifier: MIT

#include "io/picture_file.h"

#include <array>
#include <cerrno>
#include <filesystem>
#include <string_view>

#include "io/decoders.h"

namespace mrf {
namespace {

using namespace std::string_view_literals;

struct Format {
    size_t offset;
    std::string_view signature;
    Decoder decode;
};

constexpr std::array kFormats{
    Format{0, "\x89PNG"sv, decodePng}, Format{0, "\xff\xd8"sv, decodeJpeg},
    Format{0, "BM"sv, decodeBmp},      Format{0, "II*\0"sv, decodeTiff},
    Format{0, "MM\0*"sv, decodeTiff},  Format{0, "II+\0"sv, decodeTiff},
    Format{0, "MM\0+"sv, decodeTiff},  Format{8, "WEBP"sv, decodeWebp},
    Format{0, "GIF8"sv, decodeGif},    Format{0, "P1"sv, decodeNetpbm},
    Format{0, "P2"sv, decodeNetpbm},   Format{0, "P3"sv, decodeNetpbm},
    Format{0, "P4"sv, decodeNetpbm},   Format{0, "P5"sv, decodeNetpbm},
    Format{0, "P6"sv, decodeNetpbm},
};

struct OtherFormat {
    size_t offset;
    std::string_view signature;
    const char *name;
};

// Files that people take for pictures. The first match counts.
constexpr std::array kOtherFormats{OtherFormat{4, "ftypavi"sv, "an AVIF picture"},
                                   OtherFormat{4, "ftyphei"sv, "a HEIC picture"},
                                   OtherFormat{4, "ftypmif1"sv, "a HEIF picture"},
                                   OtherFormat{4, "ftypcrx"sv, "a camera's raw file"},
                                   OtherFormat{4, "ftyp"sv, "an MP4 or QuickTime video"},
                                   OtherFormat{0, "\x1a\x45\xdf\xa3"sv, "a Matroska or WebM video"},
                                   OtherFormat{8, "AVI "sv, "an AVI video"},
                                   OtherFormat{0, "\xff\x0a"sv, "a JPEG XL picture"},
                                   OtherFormat{4, "JXL "sv, "a JPEG XL picture"},
                                   OtherFormat{4, "jP  "sv, "a JPEG 2000 picture"},
                                   OtherFormat{0, "v/1\x01"sv, "an OpenEXR picture"},
                                   OtherFormat{0, "SDPX"sv, "a DPX picture"},
                                   OtherFormat{0, "XPDS"sv, "a DPX picture"},
                                   OtherFormat{0, "P7\n"sv, "a PAM picture"},
                                   OtherFormat{0, "Pf"sv, "a PFM picture"},
                                   OtherFormat{0, "PF"sv, "a PFM picture"},
                                   OtherFormat{0, "8BPS"sv, "a Photoshop document"},
                                   OtherFormat{0, "gimp xcf"sv, "a GIMP document"},
                                   OtherFormat{0, "%PDF"sv, "a PDF document"},
                                   OtherFormat{0, "<svg"sv, "an SVG drawing"},
                                   OtherFormat{0, "<?xml"sv, "an SVG drawing or other XML"},
                                   OtherFormat{0, "<!"sv, "a web page"},
                                   OtherFormat{0, "<html"sv, "a web page"},
                                   OtherFormat{0, "\x93NUMPY"sv, "a NumPy array"}};

Decoder decoderFor(std::FILE *file)
{
    std::array<char, 16> bytes{};
    const std::string_view start(bytes.data(), std::fread(bytes.data(), 1, bytes.size(), file));
    if (start.empty())
        throw BitmapError("the file is empty");
    std::rewind(file);
    const auto matches = [&](const auto &format) {
        return start.substr(std::min(format.offset, start.size())).starts_with(format.signature);
    };
    if (const auto *format = std::ranges::find_if(kFormats, matches); format != kFormats.end())
        return format->decode;
    if (const auto *other = std::ranges::find_if(kOtherFormats, matches);
        other != kOtherFormats.end())
        throw BitmapError(std::string("it is ") + other->name +
                          ", which cannot be read; export a PNG from it");
    throw BitmapError("it is not a PNG, JPEG, GIF, BMP, TIFF, WebP or PGM picture");
}

Bitmap read(const std::string &path, const ReadOptions &options)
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

    const File file(std::fopen(path.c_str(), "rbe"));
    if (!file)
        throw BitmapError(std::generic_category().message(errno));
    try {
        BitmapBuilder builder(options);
        decoderFor(file.get())(file.get(), builder);
        return builder.finish();
    } catch (const std::bad_alloc &) {
        throw BitmapError("there is not enough memory to decode it");
    }
}

} // namespace

Bitmap readBitmap(const std::string &path)
{
    return read(path, {kMaxMaskSide, int64_t{kMaxMaskSide} * kMaxMaskSide, std::nullopt});
}

Bitmap readPhoto(const std::string &path, Size frame)
{
    return read(path, {kMaxPhotoSide, kMaxPhotoPixels, frame});
}

} // namespace mrf
