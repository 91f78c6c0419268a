// SPDX-License-Identifier: MIT

#pragma once

#include "network/active_pixels.h"

namespace mrf {

/// The pixels near the boundary of some labels: the unknown region of a trimap.
struct BoundaryBand {
    ActivePixels pixels;
    /// Packed. From 1 beside the boundary to the radius, and negative in the background.
    PlaneF distance;
};

/// `labels` are 0 or 1. Distances are octagonal, and the plane's border is not a boundary.
BoundaryBand boundaryBandOf(const PlaneU8 &labels, int radius);

} // namespace mrf
