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
    enum : uint64_t { Varint = 0, Fixed64 = 1, Sized = 2, Fixed32 = 5 };
    std::vector<std::string_view> found;
    while (!message.empty()) {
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
        if (key >> 3 == field)
            found.push_back(value);
    }
    return found;
}

std::string_view last(std::string_view message, uint64_t field)
{
    const std::vector<std::string_view> found = fields(message, field);
    return found.empty() ? std::string_view() : found.back();
}

} // namespace mrf::protobuf
