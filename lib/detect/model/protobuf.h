// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

// Reads the protocol buffers of ONNX files. Each function throws std::runtime_error for bad input.

namespace mrf::protobuf {

uint64_t takeVarint(std::string_view &bytes);

/// The bytes of each occurrence of a field. Those of a number run on to the end of the message.
std::vector<std::string_view> fields(std::string_view message, uint64_t field);

/// Empty if the field is absent.
std::string_view last(std::string_view message, uint64_t field);

} // namespace mrf::protobuf
