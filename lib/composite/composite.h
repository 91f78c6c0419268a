// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/linear_map.h"
#include "image/plane.h"

// Kernels that composite one component of a frame over a background, a strip at a time.
// Low-frequency data lies on a grid of cells, whose size is given in samples. Samples of more than
// 8 bits take two bytes of a plane each, in little-endian order.

namespace mrf {

/// Writes the means of one row of cells, whose total size is `samples`. The last may be narrow.
void averageCells(const Component &from, Size samples, int depth, int cell, float *means);

/// Upsamples a grid of `depth`-bit levels bilinearly to a component's resolution.
class GridUpsampler {
public:
    GridUpsampler(const PlaneF &grid, Size cell, int width, int depth);

    PlaneU8 strip(int top, int height) const;

private:
    int depth_;
    LinearMap1D down_;
    Plane<int16_t> lines_; // the grid's rows at full width, in fixed point
};

/// The local foreground and background colours at each cell.
struct FgBgColours {
    PlaneF subject;
    PlaneF background;
};

/// One component of a LightWrap. Both are null where there is none.
struct WrapPlanes {
    const PlaneF *weight = nullptr;
    const PlaneF *lit = nullptr;
};

enum class Blend {
    Over,    // in proportion to alpha
    Replace, // wholly, wherever alpha is not 0
};

/// Composites the foreground over `backdrop`, estimating its colour by blur fusion (Forte and
/// Pitié). All three planes hold the samples of `box`, at most a tile high. Alpha has 8 bits.
void composite(const PlaneU8 &observed, const PlaneU8 &alpha, const FgBgColours &colours, Size cell,
               const Box &box, Blend blend, PlaneU8 &backdrop, WrapPlanes wrap = {});

} // namespace mrf
