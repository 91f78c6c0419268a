// SPDX-License-Identifier: MIT

#include "detect/model/protobuf.h"

#include <stdexcept>

namespace mrf::protobuf {
namespace {

[[noreturn]] void throwNotOnnx()
{
    throw std::runtime_error("it is not an ONNX model");
}

std::string_view take(std::string_view &bytes, uint64_t count)
{
    if (count > bytes.size())
        throwNotOnnx();
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

enum : uint64_t { Varint = 0, Fixed64 = 1, Sized = 2, Fixed32 = 5 };

/// Its number and its bytes.
std::pair<uint64_t, std::string_view> takeField(std::string_view &message)
{
    const uint64_t key = takeVarint(message);
    const uint64_t type = key & 7;
    std::string_view value = message;
    if (type == Varint)
        takeVarint(message);
    else if (type == Sized)
        value = take(message, takeVarint(message));
    else if (type == Fixed64 || type == Fixed32)
        take(message, type == Fixed64 ? 8 : 4);
    else
        throwNotOnnx();
    return {key >> 3, value};
}

std::string varintOf(uint64_t value)
{
    std::string bytes;
    for (; value >= 0x80; value >>= 7)
        bytes += static_cast<char>(value | 0x80);
    return bytes += static_cast<char>(value);
}

} // namespace

uint64_t takeVarint(std::string_view &bytes)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        const auto byte = static_cast<uint8_t>(take(bytes, 1)[0]);
        value |= uint64_t{byte & 0x7fU} << shift;
        if (byte < 0x80)
            return value;
    }
    throwNotOnnx();
}

std::vector<std::string_view> fields(std::string_view message, uint64_t field)
{
    std::vector<std::string_view> found;
    while (!message.empty())
        if (const auto [number, value] = takeField(message); number == field)
            found.push_back(value);
    return found;
}

std::string encode(uint64_t field, int64_t number)
{
    return varintOf(field << 3 | Varint) + varintOf(number);
}

std::string encode(uint64_t field, std::string_view bytes)
{
    return (varintOf(field << 3 | Sized) + varintOf(bytes.size())).append(bytes);
}

std::string rewrite(std::string_view message, uint64_t field,
                    const std::function<std::string(std::string_view)> &change)
{
    std::string result;
    while (!message.empty()) {
        const std::string_view before = message;
        if (const auto [number, value] = takeField(message); number != field)
            result += before.substr(0, before.size() - message.size());
        else if (const std::string changed = change(value); !changed.empty())
            result += encode(field, changed);
    }
    return result;
}

std::string_view last(std::string_view message, uint64_t field)
{
    const std::vector<std::string_view> found = fields(message, field);
    return found.empty() ? std::string_view() : found.back();
}

} // namespace mrf::protobuf
