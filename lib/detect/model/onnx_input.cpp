// SPDX-License-Identifier: MIT

#include "detect/model/onnx_input.h"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "detect/model/onnx_fields.h"
#include "detect/model/protobuf.h"

namespace mrf {
namespace {

using namespace onnx_fields;
using namespace protobuf;

/// Fields that are not packed, as the onnx package writes them.
std::vector<int64_t> integers(std::string_view message, uint64_t field)
{
    std::vector<int64_t> values;
    for (std::string_view value : fields(message, field))
        values.push_back(static_cast<int64_t>(takeVarint(value)));
    return values;
}

std::vector<float> floatsOf(std::string_view bytes)
{
    std::vector<float> values(bytes.size() / sizeof(float));
    std::copy_n(bytes.data(), values.size() * sizeof(float),
                reinterpret_cast<char *>(values.data()));
    return values;
}

OnnxNode nodeOf(std::string_view message)
{
    OnnxNode node{
        last(message, kNodeOperator), fields(message, kNodeInput), last(message, kNodeOutput), {}};
    for (const std::string_view attribute : fields(message, kNodeAttribute)) {
        OnnxNode::Attribute &value = node.attributes[last(attribute, kAttributeName)];
        if (const std::string_view real = last(attribute, kAttributeFloat);
            real.size() >= sizeof(float))
            value = floatsOf(real.substr(0, sizeof(float)))[0];
        else if (const std::string_view text = last(attribute, kAttributeText); !text.empty())
            value = text;
        else
            value = integers(attribute, last(attribute, kAttributeInt).empty() ? kAttributeInts
                                                                               : kAttributeInt);
    }
    return node;
}

} // namespace

OnnxGraph onnxGraph(std::string_view file)
{
    const std::string_view message = last(file, kModelGraph);
    OnnxGraph graph;
    for (const std::string_view node : fields(message, kGraphNode))
        graph.nodes.push_back(nodeOf(node));
    for (const std::string_view tensor : fields(message, kGraphInitializer))
        if (integers(tensor, kTensorType) == std::vector{kFloatType})
            graph.weights[last(tensor, kTensorName)] = {integers(tensor, kTensorDimension),
                                                        floatsOf(last(tensor, kTensorRawData))};
    for (const std::string_view input : fields(message, kGraphInput))
        if (!graph.weights.contains(last(input, kValueName)))
            graph.input = last(input, kValueName);
    return graph;
}

std::vector<int64_t> onnxInputShape(std::string_view file)
{
    const std::string_view graph = last(file, kModelGraph);
    if (graph.empty())
        throw std::runtime_error("it is not an ONNX model");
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
