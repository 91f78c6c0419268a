// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <string>

#include "detect/model/model_input.h"
#include "image/plane.h"

namespace mrf {

/// An ONNX segmentation model, run in this process, which a bad file can crash in OpenCV. The
/// plugin uses OnnxSegmenter instead. docs/seeds.md specifies the input and output. Errors are
/// thrown as std::runtime_error, with a message for the user.
class Network {
public:
    /// Reads the model from an open file.
    explicit Network(int descriptor);
    ~Network();

    /// Returns the probability map as 8-bit alpha, at the model's output size.
    PlaneU8 run(const Image3U8 &working, ModelInput scaling = ModelInput::Unit);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace mrf
