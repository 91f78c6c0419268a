// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mrf {

/// The dimensions of an ONNX model's one input, with 0 for those left open. OpenCV does not tell
/// them. Throws std::runtime_error if the file is not such a model.
std::vector<int64_t> onnxInputShape(std::string_view file);

/// In the model's own order, which OpenCV does not keep. Throws likewise, also if there is none.
std::vector<std::string> onnxOutputNames(std::string_view file);

bool onnxHasExternalWeights(std::string_view file);

} // namespace mrf
