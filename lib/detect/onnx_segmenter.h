// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <string>

#include "image/plane.h"

namespace mrf {

/// An ONNX segmentation model, run in a child process, since OpenCV crashes or hangs on some
/// files. It throws std::runtime_error with the cause, in words for the user. One thread at a time
/// may use it.
class OnnxSegmenter {
public:
    explicit OnnxSegmenter(const std::string &path);
    ~OnnxSegmenter();

    /// Its opinion as soft alpha, at its own size. If the child dies or hangs, this throws once,
    /// and gives an empty plane from then on.
    PlaneU8 run(const Image3U8 &working);

private:
    class Runner;
    std::unique_ptr<Runner> runner_;
};

} // namespace mrf
