// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/frame.h"
#include "image/linear_map.h"
#include "image/tiled_alpha.h"

namespace mrf {

/// Alpha, in levels, is an affine function of a pixel's three samples: three factors and an offset.
/// The last frame's alpha moves towards it at a rate.
enum Term : size_t { kOffset = 3, kRate, kTerms };

constexpr uint8_t kSomeForeground = 1;
constexpr uint8_t kSomeBackground = 2;

/// The functions that give alpha, on a coarser grid than the frame's.
struct EdgeTerms {
    LinearMap1D across; // from the frame's pixels to those of the terms
    LinearMap1D down;
    PlaneU8 contents; // for each coarse pixel, flags for the classes that alpha may take there
    std::array<PlaneF, kTerms> terms;
};

/// Computes alpha in the tiles at these columns of one row of tiles. With `hasPrevious`, the matte
/// still holds the last frame's, for temporal smoothing.
void paintEdgeTiles(const FrameView &frame, const EdgeTerms &edge, bool hasPrevious,
                    std::span<const int> columns, int row, PlaneU8 &matte);

} // namespace mrf
