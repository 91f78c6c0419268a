// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <string>

#include "image/plane.h"

// What OpenCV does for us. The constructors throw std::runtime_error with the cause, in words for
// the user. One thread at a time may use each object.

namespace mrf {

class FaceDetector {
public:
    /// Loads OpenCV's packaged cascades.
    FaceDetector();
    ~FaceDetector();

    /// Empty if there is no face.
    Box largestFace(const BytePicture &scene);

private:
    struct Cascade;
    std::unique_ptr<Cascade> cascade_;
};

/// An ONNX segmentation model; docs/seeds.md says what it must take and give.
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
