// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/frame.h"
#include "matte/boundary_band.h"
#include "matte/linear_map.h"
#include "matte/tiled_alpha.h"

namespace mrf {

/// The inputs of alpha estimation. Only the frame has full resolution; the rest varies slowly.
struct EdgeInputs {
    const FrameView &frame;
    ColourMatrix toWorking; // from the frame's samples
    bool hasPrevious; // whether the matte still holds the last frame's, for temporal smoothing
    const Segmentation &segmentation;
    LinearMap1D across; // from the frame's pixels to the segmentation's
    LinearMap1D down;
    BoundaryBand band;
    Image3F foreground{};
    Image3F background{};
};

/// Computes alpha in the tiles at these columns of one row of tiles.
void paintEdgeTiles(const EdgeInputs &edge, std::span<const int> columns, int row, PlaneU8 &matte);

} // namespace mrf
