// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// The user's changes to a matte, in the order in which they apply.
struct MatteAdjustments {
    double grow = 0;    // pixels by which the outline moves outwards
    double feather = 0; // pixels to either side of the outline over which it fades
    bool invert = false;

    bool operator==(const MatteAdjustments &) const = default;
};

/// Uses greyscale morphology, so soft edges stay soft. The frame's border is not an edge.
PlaneU8 adjustMatte(PlaneU8 matte, const MatteAdjustments &adjustments);

} // namespace mrf
