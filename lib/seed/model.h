// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <string>

#include "image/plane.h"

namespace mrf {

/// An ONNX segmentation model, run by OpenCV; docs/seeds.md says what it must take and give. It
/// throws std::runtime_error with the cause, in words for the user. One thread at a time may use
/// it.
class Model {
public:
    explicit Model(const std::string &path);
    ~Model();

    /// Its opinion as soft alpha, at its own size.
    BytePlane run(const BytePicture &scene);

private:
    struct Network;
    std::unique_ptr<Network> network_;
};

} // namespace mrf
