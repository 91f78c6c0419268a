// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Reads and edits the protocol buffers of ONNX files. Each function throws std::runtime_error for
// bad input.

namespace mrf::protobuf {

uint64_t takeVarint(std::string_view &bytes);

/// The bytes of each occurrence of a field. Those of a number run on to the end of the message.
std::vector<std::string_view> fields(std::string_view message, uint64_t field);

/// Empty if the field is absent.
std::string_view last(std::string_view message, uint64_t field);

/// A field of a number, or of bytes. Fields are joined into a message.
std::string encode(uint64_t field, int64_t number);
std::string encode(uint64_t field, std::string_view bytes);

/// The message with each occurrence of a field of bytes changed. An empty result removes it.
std::string rewrite(std::string_view message, uint64_t field,
                    const std::function<std::string(std::string_view)> &change);

} // namespace mrf::protobuf
