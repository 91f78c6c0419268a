// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include "image/plane.h"

namespace mrf {

/// Viola-Jones face detection with OpenCV's Haar cascades, on the calling thread. Not thread-safe.
class FaceDetector {
public:
    /// Throws std::runtime_error, with a message for the user, if the cascades are not installed.
    FaceDetector();
    ~FaceDetector();

    /// Empty if there is no face.
    Box largestFace(const Image3U8 &working);

private:
    struct Cascade;
    std::unique_ptr<Cascade> cascade_;
};

} // namespace mrf
