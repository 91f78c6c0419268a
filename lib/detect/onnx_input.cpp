// SPDX-License-Identifier: MIT

#include "detect/onnx_input.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace mrf {
namespace {

// Field numbers of onnx.proto.
constexpr uint64_t kModelGraph = 7;
constexpr uint64_t kGraphInitializer = 5;
constexpr uint64_t kGraphInput = 11;
constexpr uint64_t kGraphOutput = 12;
constexpr uint64_t kTensorName = 8;
constexpr uint64_t kTensorDataLocation = 14;
constexpr uint64_t kValueName = 1;
constexpr uint64_t kValueType = 2;
constexpr uint64_t kTypeTensor = 1;
constexpr uint64_t kTensorShape = 2;
constexpr uint64_t kShapeDimension = 1;
constexpr uint64_t kDimensionValue = 1;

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

/// The bytes of each occurrence of a field in a protocol buffer.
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

} // namespace

std::vector<int64_t> onnxInputShape(std::string_view file)
{
    const std::string_view graph = last(file, kModelGraph);
    if (graph.empty())
        throwNotOnnx();
    // Older models list their weights among the inputs.
    std::vector<std::string_view> inputs = fields(graph, kGraphInput);
    for (const std::string_view weights : fields(graph, kGraphInitializer))
        std::erase_if(inputs, [name = last(weights, kTensorName)](std::string_view input) {
            return last(input, kValueName) == name;
        });
    if (inputs.size() != 1)
        throw std::runtime_error("it has " + std::to_string(inputs.size()) +
                                 " inputs, but must have one");

    std::vector<int64_t> shape;
    const std::string_view tensor = last(last(inputs[0], kValueType), kTypeTensor);
    for (const std::string_view dimension : fields(last(tensor, kTensorShape), kShapeDimension)) {
        std::string_view value = last(dimension, kDimensionValue);
        shape.push_back(value.empty() ? 0 : std::max<int64_t>(0, takeVarint(value)));
    }
    return shape;
}

std::vector<std::string> onnxOutputNames(std::string_view file)
{
    std::vector<std::string> names;
    for (const std::string_view output : fields(last(file, kModelGraph), kGraphOutput))
        names.emplace_back(last(output, kValueName));
    if (names.empty())
        throw std::runtime_error("it has no output");
    return names;
}

bool onnxHasExternalWeights(std::string_view file)
{
    return std::ranges::any_of(fields(last(file, kModelGraph), kGraphInitializer),
                               [](auto weights) {
                                   std::string_view location = last(weights, kTensorDataLocation);
                                   return !location.empty() && takeVarint(location) != 0;
                               });
}

} // namespace mrf
