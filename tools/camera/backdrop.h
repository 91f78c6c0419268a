// SPDX-License-Identifier: MIT

#pragma once

#include "frame_loop.h"
#include "options.h"

namespace mrf::tools::camera {

/// The file of `--image`, and how it looks best.
struct Backdrop {
    /// Throws Failure if it cannot be read.
    explicit Backdrop(const Background &background);

    std::string path;
    std::unique_ptr<FrameLoop> loop; // null for a picture
    bool contains = false;
    double soften = 0;
    unsigned margin = 0; // the colour beside one that is contained
};

/// The picture `step` places after `current` in its folder, by name. With no `current`, that is the
/// user's folder of pictures. Throws Failure if there is none.
std::string nextPicture(const std::string &current, int step);

} // namespace mrf::tools::camera
