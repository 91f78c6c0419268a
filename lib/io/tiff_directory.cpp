// SPDX-License-Identifier: MIT

#include "io/tiff_directory.h"

#include <cstring>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr uint64_t kBigTiffVersion = 43;
// More values than any one tag needs, even a press's colour profile.
constexpr uint64_t kMaxValues = 1 << 24;

size_t widthOfType(uint64_t type)
{
    enum : uint64_t {
        Byte = 1,
        Short = 3,
        Long = 4,
        Undefined = 7,
        SignedShort = 8,
        SignedLong = 9,
        Long8 = 16
    };
    return type == Byte || type == Undefined      ? 1
           : type == Short || type == SignedShort ? 2
           : type == Long || type == SignedLong   ? 4
           : type == Long8                        ? 8
                                                  : 0;
}

[[noreturn]] void throwBadTag(TiffTag tag, const char *fault)
{
    throwDamaged("TIFF", "tag " + std::to_string(static_cast<int>(tag)) + fault);
}

} // namespace

TiffDirectory::TiffDirectory(std::FILE *file) : file_(file), size_(sizeOf(file))
{
    const auto header = bytes(0, 4);
    bigEndian_ = header[0] == 'M';
    const size_t word = number(&header[2], 2) == kBigTiffVersion ? 8 : 4;
    const size_t countBytes = word == 8 ? 8 : 2;
    const size_t entryBytes = 4 + 2 * word;
    const uint64_t start = number(bytes(word, word).data(), word);
    const uint64_t count =
        std::min<uint64_t>(number(bytes(start, countBytes).data(), countBytes), UINT16_MAX);
    const auto entries = bytes(start + countBytes, count * entryBytes);
    for (size_t index = 0; index < count; ++index) {
        const uint8_t *at = &entries[index * entryBytes];
        entries_[static_cast<TiffTag>(number(at, 2))] = {
            widthOfType(number(at + 2, 2)), number(at + 4, word), {at + 4 + word, at + entryBytes}};
    }
}

std::vector<uint8_t> TiffDirectory::bytes(uint64_t offset, uint64_t count) const
{
    if (offset > size_ || count > size_ - offset ||
        fseeko(file_, static_cast<off_t>(offset), SEEK_SET) != 0)
        throwTruncated();
    std::vector<uint8_t> result(count);
    readExactly(file_, result);
    return result;
}

std::vector<uint8_t> TiffDirectory::bytesOf(TiffTag tag) const
{
    if (!has(tag))
        return {};
    const auto &[width, count, field] = entries_.at(tag);
    if (width == 0 || count > kMaxValues)
        throwBadTag(tag, " makes no sense");
    if (width * count <= field.size())
        return {field.data(), field.data() + width * count};
    return bytes(number(field.data(), field.size()), width * count);
}

std::vector<uint64_t> TiffDirectory::values(TiffTag tag) const
{
    const std::vector<uint8_t> data = bytesOf(tag);
    if (data.empty())
        throwBadTag(tag, " is missing");
    const size_t width = entries_.at(tag).width;
    std::vector<uint64_t> result(data.size() / width);
    for (size_t i = 0; i < result.size(); ++i)
        result[i] = number(&data[i * width], width);
    return result;
}

uint32_t TiffDirectory::value(TiffTag tag, uint32_t defaultValue) const
{
    return has(tag) ? std::min<uint64_t>(values(tag)[0], UINT32_MAX) : defaultValue;
}

Orientation orientationOfExif(std::span<const uint8_t> exif)
{
    // JPEG has this prefix, and some writers leave it in other formats.
    constexpr size_t kPrefixBytes = 6;
    if (exif.size() <= kPrefixBytes)
        return {};
    if (std::memcmp(exif.data(), "Exif", 4) == 0)
        exif = exif.subspan(kPrefixBytes);
    try {
        const File file = openMemory(exif);
        return Orientation::ofTag(TiffDirectory(file.get()).value(TiffTag::Orientation, 1));
    } catch (const BitmapError &) {
        return {};
    }
}

} // namespace mrf
