// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mrf {

/// The dimensions of an ONNX model's only input, with 0 for dynamic ones. OpenCV does not report
/// them. Throws std::runtime_error if the file is not such a model.
std::vector<int64_t> onnxInputShape(std::string_view file);

/// In the model's order, which OpenCV does not keep. Throws as above, and if there is no output.
std::vector<std::string> onnxOutputNames(std::string_view file);

bool onnxHasExternalWeights(std::string_view file);

} // namespace mrf
