// SPDX-License-Identifier: MIT

// A libFuzzer target for the reader of ONNX headers. See run.sh.

#include <stdexcept>

#include "detect/model/onnx_defaults.h"
#include "detect/model/onnx_input.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const std::string_view file(reinterpret_cast<const char *>(data), size);
    try {
        mrf::onnxHasExternalWeights(file);
        mrf::onnxInputShape(file);
        mrf::onnxOutputNames(file);
        mrf::withExplicitAttributes(file);
    } catch (const std::runtime_error &) {
        // A refusal is a right result.
    }
    return 0;
}
