// SPDX-License-Identifier: MIT

#include "detect/model/onnx_defaults.h"

#include <algorithm>
#include <stdexcept>

#include "detect/model/onnx_fields.h"
#include "detect/model/onnx_input.h"
#include "detect/model/protobuf.h"

namespace mrf {
namespace {

using namespace onnx_fields;
using namespace protobuf;
using Integers = std::vector<int64_t>;

// The opsets from which these have their present defaults.
constexpr uint64_t kHalfPixelResize = 11;
constexpr uint64_t kLastAxisSoftmax = 13;
constexpr int64_t kMaxKernelSide = 4096;

uint64_t opsetOf(std::string_view file)
{
    for (const std::string_view opset : fields(file, kModelOpset))
        if (std::string_view version = last(opset, kOpsetVersion),
            domain = last(opset, kOpsetDomain);
            !version.empty() && (domain.empty() || domain == "ai.onnx"))
            return takeVarint(version);
    return 1;
}

std::string attribute(std::string_view name, int64_t type, const std::string &value)
{
    return encode(kNodeAttribute,
                  encode(kAttributeName, name) + value + encode(kAttributeType, type));
}

template <typename Value>
Value attributeOf(const OnnxNode &node, std::string_view name, Value absent = {})
{
    const auto found = node.attributes.find(name);
    const Value *value =
        found == node.attributes.end() ? nullptr : std::get_if<Value>(&found->second);
    return value ? *value : absent;
}

/// OpenCV pads for a kernel that is not dilated, and always more at the end.
std::string withExplicitPads(std::string_view message, const OnnxNode &node, const OnnxGraph &graph)
{
    const auto mode = attributeOf<std::string_view>(node, "auto_pad");
    auto kernel = attributeOf<Integers>(node, "kernel_shape");
    if (const auto weights = graph.weights.find(node.inputs.size() > 1 ? node.inputs[1] : "");
        weights != graph.weights.end() && weights->second.shape.size() > 2)
        kernel.assign(weights->second.shape.begin() + 2, weights->second.shape.end());
    const auto dilations = attributeOf(node, "dilations", Integers(kernel.size(), 1));
    const auto allOne = [](const Integers &values) {
        return std::ranges::count(values, 1) == std::ssize(values);
    };
    const auto isSane = [](int64_t side) { return side > 0 && side < kMaxKernelSide; };
    if (!mode.starts_with("SAME") || (mode == "SAME_UPPER" && allOne(dilations)) || allOne(kernel))
        return std::string(message);
    // With a stride, the padding depends on the size of the input.
    if (!allOne(attributeOf<Integers>(node, "strides")) || dilations.size() != kernel.size() ||
        !std::ranges::all_of(kernel, isSane) || !std::ranges::all_of(dilations, isSane))
        throw std::runtime_error("OpenCV would pad a Conv with auto_pad=" + std::string(mode) +
                                 " wrongly; export the model with explicit pads");
    std::string pads;
    for (const bool atEnd : {false, true})
        for (size_t i = 0; i < kernel.size(); ++i)
            pads +=
                encode(kAttributeInts,
                       (dilations[i] * (kernel[i] - 1) + (atEnd == (mode == "SAME_UPPER"))) / 2);
    const auto unlessPadding = [](std::string_view old) {
        return std::string(last(old, kAttributeName) == "auto_pad" ? "" : old);
    };
    return rewrite(message, kNodeAttribute, unlessPadding) +
           attribute("pads", kIntsAttribute, pads);
}

std::string explicitNode(std::string_view message, const OnnxNode &node, const OnnxGraph &graph,
                         uint64_t opset)
{
    if (node.type == "Conv")
        return withExplicitPads(message, node, graph);
    std::string result(message);
    const auto addDefault = [&](std::string_view name, int64_t type, const std::string &value) {
        if (!node.attributes.contains(name))
            result += attribute(name, type, value);
    };
    if ((node.type == "Softmax" || node.type == "LogSoftmax") && opset >= kLastAxisSoftmax)
        addDefault("axis", kIntAttribute, encode(kAttributeInt, -1));
    if (node.type == "Resize") {
        addDefault("mode", kTextAttribute, encode(kAttributeText, "nearest"));
        addDefault("coordinate_transformation_mode", kTextAttribute,
                   encode(kAttributeText, opset >= kHalfPixelResize ? "half_pixel" : "asymmetric"));
    }
    return result;
}

} // namespace

std::string withExplicitAttributes(std::string_view file)
{
    const uint64_t opset = opsetOf(file);
    const OnnxGraph graph = onnxGraph(file);
    if (fields(file, kModelGraph).size() != 1)
        throw std::runtime_error("it is not an ONNX model");
    size_t index = 0;
    return rewrite(file, kModelGraph, [&](std::string_view message) {
        return rewrite(message, kGraphNode, [&](std::string_view node) {
            return explicitNode(node, graph.nodes.at(index++), graph, opset);
        });
    });
}

} // namespace mrf
