// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

namespace mrf {

struct StructureMatch {
    PlaneF labels; // the reference's, warped to the picture
    bool relit;    // the surroundings are the same too, but in other colours
};

/// Finds the subject of a reference frame in a picture of the same ROI, whatever the light: by
/// optical flow and correlation between their locally contrast-normalised lumas.
std::optional<StructureMatch> matchByStructure(const Image3F &picture, const Image3F &reference,
                                               const PlaneF &labels);

} // namespace mrf
