// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// Viola-Jones face detection with OpenCV's Haar cascades, on the calling thread.
/// Calls from several threads take turns.
class FaceDetector {
public:
    /// Throws std::runtime_error, with a message for the user, if the cascades are not installed.
    FaceDetector();
    ~FaceDetector();

    /// Largest first.
    std::vector<Box> faces(const Image3U8 &working);

private:
    struct Cascade;
    std::unique_ptr<Cascade> cascade_;
};

} // namespace mrf
