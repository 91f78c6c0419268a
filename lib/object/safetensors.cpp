// SPDX-License-Identifier: MIT

#include "object/safetensors.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include <sys/stat.h>
#include <unistd.h>

namespace mrf {
namespace {

constexpr uint64_t kMaxHeaderBytes = 10'000'000;
constexpr const char *kForeign = "it is not a safetensors file";
constexpr const char *kTruncated = "it is truncated";

/// Reads the part of JSON that a header uses: objects, strings and arrays of whole numbers.
class HeaderReader {
public:
    explicit HeaderReader(std::string_view text) : rest_(text) {}

    /// Escapes are kept as they are, since no name that is looked up has any.
    std::string string()
    {
        expect('"');
        size_t length = 0;
        while (length < rest_.size() && rest_[length] != '"')
            length += rest_[length] == '\\' ? 2 : 1;
        if (length >= rest_.size())
            throw std::runtime_error(kForeign);
        std::string text(rest_.substr(0, length));
        rest_.remove_prefix(length + 1);
        return text;
    }

    std::vector<uint64_t> numbers()
    {
        std::vector<uint64_t> all;
        sequence('[', ']', [&] {
            skipSpace();
            const auto [end, error] =
                std::from_chars(rest_.data(), rest_.data() + rest_.size(), all.emplace_back());
            if (error != std::errc())
                throw std::runtime_error(kForeign);
            rest_.remove_prefix(end - rest_.data());
        });
        return all;
    }

    /// `readValue` gets each key, and must read its value.
    template <typename ReadValue>
    void object(const ReadValue &readValue)
    {
        sequence('{', '}', [&] {
            const std::string key = string();
            expect(':');
            readValue(key);
        });
    }

private:
    template <typename ReadItem>
    void sequence(char open, char close, const ReadItem &readItem)
    {
        expect(open);
        if (take(close))
            return;
        do
            readItem();
        while (take(','));
        expect(close);
    }

    void skipSpace()
    {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    }

    bool take(char sign)
    {
        skipSpace();
        const bool found = rest_.starts_with(sign);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    void expect(char sign)
    {
        if (!take(sign))
            throw std::runtime_error(kForeign);
    }

    std::string_view rest_;
};

TensorEntry readEntry(HeaderReader &reader)
{
    TensorEntry entry;
    std::vector<uint64_t> offsets;
    reader.object([&](const std::string &key) {
        if (key == "dtype")
            entry.type = reader.string();
        else
            (key == "shape" ? entry.shape : offsets) = reader.numbers();
    });
    if (offsets.size() != 2 || offsets[0] > offsets[1])
        throw std::runtime_error(kForeign);
    entry.begin = offsets[0];
    entry.end = offsets[1];
    return entry;
}

template <typename T>
void fromLittleEndian(T &value)
{
    if constexpr (std::endian::native == std::endian::big)
        std::reverse(reinterpret_cast<char *>(&value), reinterpret_cast<char *>(&value + 1));
}

} // namespace

TensorTable parseTensorTable(std::string_view header, uint64_t dataBytes)
{
    HeaderReader reader(header);
    TensorTable table;
    reader.object([&](const std::string &name) {
        if (name == "__metadata__")
            reader.object([&](const std::string & /*key*/) { reader.string(); });
        else if ((table[name] = readEntry(reader)).end > dataBytes)
            throw std::runtime_error(kTruncated);
    });
    return table;
}

SafetensorsFile::SafetensorsFile(int descriptor) : descriptor_(descriptor)
{
    struct stat status {};
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        throw std::runtime_error("it is not a regular file");
    uint64_t headerBytes = 0;
    readAt(0, &headerBytes, sizeof headerBytes);
    fromLittleEndian(headerBytes);
    if (headerBytes > kMaxHeaderBytes)
        throw std::runtime_error(kForeign);
    std::string header(headerBytes, 0);
    readAt(sizeof headerBytes, header.data(), header.size());
    dataStart_ = sizeof headerBytes + headerBytes;
    tensors_ = parseTensorTable(header, static_cast<uint64_t>(status.st_size) - dataStart_);
}

std::vector<float> SafetensorsFile::read(const std::string &name, size_t count) const
{
    const auto found = tensors_.find(name);
    if (found == tensors_.end() || found->second.type != "F32" ||
        found->second.end - found->second.begin != count * sizeof(float))
        throw std::runtime_error("it is another model, with no " + name + " of " +
                                 std::to_string(count) + " floats");
    std::vector<float> values(count);
    readAt(dataStart_ + found->second.begin, values.data(), count * sizeof(float));
    std::ranges::for_each(values, fromLittleEndian<float>);
    if (!std::ranges::all_of(values, [](float value) { return std::isfinite(value); }))
        throw std::runtime_error("it is damaged, in " + name);
    return values;
}

void SafetensorsFile::readAt(uint64_t offset, void *bytes, size_t count) const
{
    for (size_t done = 0; done < count;) {
        const ssize_t got = pread(descriptor_, static_cast<char *>(bytes) + done, count - done,
                                  static_cast<off_t>(offset + done));
        if (got <= 0)
            throw std::runtime_error(kTruncated);
        done += got;
    }
}

} // namespace mrf
