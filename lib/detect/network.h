// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <string>

#include "image/plane.h"

namespace mrf {

/// An ONNX segmentation model, run by OpenCV in this process, which a bad file can kill: the plugin
/// uses Model instead. docs/seeds.md says what it must take and give. It throws std::runtime_error
/// with the cause, in words for the user.
class Network {
public:
    explicit Network(const std::string &path);
    ~Network();

    /// Its opinion as soft alpha, at its own size.
    PlaneU8 run(const Image3U8 &working);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace mrf
