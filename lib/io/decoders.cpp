// SPDX-License-Identifier: MIT

#include "io/decoders.h"

namespace mrf {

File openMemory(std::span<const uint8_t> bytes)
{
    File file(fmemopen(const_cast<uint8_t *>(bytes.data()), bytes.size(), "rb"));
    if (!file)
        throw std::bad_alloc();
    return file;
}

uint64_t sizeOf(std::FILE *file)
{
    fseeko(file, 0, SEEK_END);
    const off_t size = ftello(file);
    std::rewind(file);
    return std::max<off_t>(size, 0);
}

void readExactly(std::FILE *file, std::span<uint8_t> bytes)
{
    if (!bytes.empty() && std::fread(bytes.data(), 1, bytes.size(), file) != bytes.size())
        throwTruncated();
}

void throwTruncated()
{
    throw BitmapError("the file is truncated");
}

void throwDamaged(const std::string &format, const std::string &detail)
{
    throw BitmapError("the " + format + " data is damaged (" + detail + ")");
}

void throwUnsupported(const std::string &feature, const std::string &remedy)
{
    throw BitmapError(feature + " is not supported; save it as " + remedy);
}

} // namespace mrf
