// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "detect/model/model_input.h"
#include "image/plane.h"

namespace mrf {

class ModelProcess;

/// An ONNX segmentation model, run in a child process, since OpenCV crashes or hangs on some files.
/// Errors are thrown as std::runtime_error, with a message for the user. Calls from several threads
/// take turns.
class OnnxSegmenter {
public:
    explicit OnnxSegmenter(const std::string &path);
    ~OnnxSegmenter();

    /// Returns the probability map as 8-bit alpha, at the model's output size. If the child dies,
    /// hangs or is cancelled by `stop`, this throws, and the next call starts another child.
    PlaneU8 run(const Image3U8 &working, ModelInput scaling, const std::stop_token &stop = {});

private:
    std::unique_ptr<ModelProcess> process_;
};

} // namespace mrf
