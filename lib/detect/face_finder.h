// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <vector>

#include "image/plane.h"

namespace mrf {

struct Face {
    Box box;
    size_t votes = 0; // the windows near it that a cascade accepts
};

/// Viola-Jones face detection with OpenCV's Haar cascades, on the calling thread.
/// Calls from several threads take turns.
class FaceFinder {
public:
    /// Throws std::runtime_error, with a message for the user, if the cascades are not installed.
    FaceFinder();
    ~FaceFinder();

    static bool isInstalled();

    /// Largest first.
    std::vector<Face> faces(const Image3U8 &working);

private:
    struct Cascade;
    std::unique_ptr<Cascade> cascade_;
};

} // namespace mrf
