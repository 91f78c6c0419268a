// SPDX-License-Identifier: MIT

// The orientation that some programs write into a PNG's text chunks.

#include <charconv>

#include "io/decoders.h"

namespace mrf {
namespace {

/// As an attribute or as an element.
std::optional<Orientation> orientationOfXmp(std::string_view xmp)
{
    constexpr std::string_view kName = "tiff:Orientation";
    const size_t name = xmp.find(kName);
    if (name == std::string_view::npos)
        return std::nullopt;
    const size_t value = xmp.find_first_not_of("=>\"' \t\r\n", name + kName.size());
    if (value == std::string_view::npos)
        return std::nullopt;
    return Orientation::ofTag(xmp[value] - '0');
}

/// ImageMagick's form: an empty line, a name, a length, and then lines of hexadecimal bytes.
std::vector<uint8_t> bytesOfRawProfile(std::string_view text)
{
    size_t at = 0;
    for (int line = 0; line < 3 && at != std::string_view::npos; ++line)
        at = text.find('\n', line == 0 ? 0 : at + 1);
    std::vector<uint8_t> bytes;
    for (; (at = text.find_first_not_of('\n', at)) < text.size() - 1; at += 2)
        if (std::from_chars(&text[at], &text[at] + 2, bytes.emplace_back(), 16).ec != std::errc())
            break;
    return bytes;
}

} // namespace

std::optional<Orientation> orientationOfPngText(std::string_view key, std::string_view text)
{
    if (key == "XML:com.adobe.xmp")
        return orientationOfXmp(text);
    if (key != "Raw profile type exif" && key != "Raw profile type APP1")
        return std::nullopt;
    return text.empty() ? std::nullopt : std::optional(orientationOfExif(bytesOfRawProfile(text)));
}

} // namespace mrf
