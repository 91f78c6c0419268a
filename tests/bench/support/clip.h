// SPDX-License-Identifier: MIT

#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "image/plane.h"

// Like the rest of this library, these throw std::runtime_error with the cause.

namespace mrf::bench {

struct Clip {
    std::string name;
    std::filesystem::path video; // a file, or a folder of 00000.jpg, 00001.jpg, ...
    std::vector<std::filesystem::path>
        masks; // by frame, up to the last that has one; empty for none

    bool hasTruth() const { return masks.size() > 1; }
    bool hasMask(size_t frame) const { return frame < masks.size() && !masks[frame].empty(); }
    /// The ground-truth alpha of a frame, 0 to 255.
    PlaneU8 mask(size_t frame) const;
    /// The same file as palette indices or grey levels. A palette's last entry is void, and 0.
    PlaneU8 labels(size_t frame) const;
};

/// The clips at `path`, by name. It may be a video file, a clip's folder (video.mp4 and masks/),
/// a folder of either, or the root of DAVIS (JPEGImages/ and Annotations/).
std::vector<Clip> listClips(const std::filesystem::path &path);

} // namespace mrf::bench
