// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"
#include "matte/linear_map.h"

// Kernels that put a background behind one component of a frame, a strip at a time. What varies
// slowly lies on a grid of cells, whose size is given in samples. Samples of more than 8 bits take
// two bytes of a plane each, in little-endian order.

namespace mrf {

/// Writes the means of one row of cells, which is `samples` large. The last cell may be narrow.
void averageCells(const Component &from, Size samples, int depth, int cell, float *means);

/// A grid of levels of `depth` bits, at each of a component's samples.
class GridUpsampler {
public:
    GridUpsampler(const PlaneF &grid, Size cell, int width, int depth);

    PlaneU8 strip(int top, int height) const;

private:
    int depth_;
    LinearMap1D down_;
    Plane<int16_t> lines_; // the grid's rows at full width, in fixed point
};

/// The colours of the two sides near each cell.
struct FgBgColours {
    PlaneF subject;
    PlaneF background;
};

/// Lays the subject over `behind`. All three planes hold the samples of `box`, which is at most
/// a tile high. Alpha has 8 bits.
void composite(const PlaneU8 &seen, const PlaneU8 &alpha, const FgBgColours &sides, Size cell,
               const Box &box, PlaneU8 &behind);

} // namespace mrf
