// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/frame.h"
#include "matte/axis.h"
#include "matte/side_colours.h"
#include "matte/tiled_alpha.h"

namespace mrf {

/// All that alpha depends on. Only the frame has full resolution; the rest varies slowly.
struct EdgeInputs {
    const FrameView &frame;
    ColourMatrix toWorking; // from the frame's samples
    bool steady; // whether the matte still holds the last frame's, to hold back noise with
    const Segmentation &segmentation;
    Axis across; // from the frame's pixels to the segmentation's
    Axis down;
    Outline outline;
    Picture subject{};
    Picture room{};
};

/// Works out alpha in the tiles at these columns of one row of tiles.
void paintEdgeTiles(const EdgeInputs &edge, std::span<const int> columns, int row,
                    BytePlane &matte);

} // namespace mrf
