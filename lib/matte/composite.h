// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"
#include "matte/axis.h"

// Kernels that put a background behind one component of a frame, a strip at a time. What varies
// slowly lies on a grid of square cells, of `cell` samples a side.

namespace mrf {

/// Writes the means of one row of cells, which is `samples` large. The last cell may be narrow.
void averageCells(const Component &from, Size samples, int cell, float *means);

/// A grid of levels from 0 to 255, at each of a component's samples.
class Enlargement {
public:
    Enlargement(const Field &grid, int cell, int width);

    BytePlane strip(int top, int height) const;

private:
    Axis down_;
    Plane<int16_t> lines_; // the grid's rows at full width, in fixed point
};

/// The colours of the two sides near each cell.
struct Sides {
    Field subject;
    Field room;
};

/// Lays the subject over `behind`. All three planes hold the samples of `box`, which is at most
/// a tile high.
void composite(const BytePlane &seen, const BytePlane &alpha, const Sides &sides, int cell,
               const Box &box, BytePlane &behind);

} // namespace mrf
