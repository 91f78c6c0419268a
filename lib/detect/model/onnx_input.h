// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace mrf {

/// The dimensions of an ONNX model's only input, with 0 for dynamic ones. OpenCV does not report
/// them. Throws std::runtime_error if the file is not such a model.
std::vector<int64_t> onnxInputShape(std::string_view file);

/// In the model's order, which OpenCV does not keep. Throws as above, and if there is no output.
std::vector<std::string> onnxOutputNames(std::string_view file);

bool onnxHasExternalWeights(std::string_view file);

/// The names and texts in these point into the file.
struct OnnxNode {
    using Attribute = std::variant<std::vector<int64_t>, float, std::string_view>;

    std::string_view type;
    std::vector<std::string_view> inputs;
    std::string_view output;
    std::map<std::string_view, Attribute> attributes;
};

struct OnnxWeights {
    std::vector<int64_t> shape;
    std::vector<float> values; // empty unless they are stored as raw data
};

struct OnnxGraph {
    std::string_view input;
    std::vector<OnnxNode> nodes;
    std::map<std::string_view, OnnxWeights> weights; // those of 32-bit floats
};

OnnxGraph onnxGraph(std::string_view file);

} // namespace mrf
