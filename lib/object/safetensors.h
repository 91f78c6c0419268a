// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// The safetensors format: a header's length, that header as JSON, and then the tensors' bytes.
// Errors are thrown as std::runtime_error, with a message for the user.

namespace mrf {

struct TensorEntry {
    std::string type;
    std::vector<uint64_t> shape;
    uint64_t begin = 0; // in bytes, from the end of the header
    uint64_t end = 0;
};

using TensorTable = std::map<std::string, TensorEntry>;

/// Every entry of the result lies within `dataBytes`.
TensorTable parseTensorTable(std::string_view header, uint64_t dataBytes);

class SafetensorsFile {
public:
    /// The descriptor must stay open.
    explicit SafetensorsFile(int descriptor);

    /// A tensor of 32-bit floats, which must have `count` of them.
    std::vector<float> read(const std::string &name, size_t count) const;

private:
    void readAt(uint64_t offset, void *bytes, size_t count) const;

    int descriptor_;
    uint64_t dataStart_ = 0;
    TensorTable tensors_;
};

} // namespace mrf
