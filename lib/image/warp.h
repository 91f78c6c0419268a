// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// For each pixel, how far away its counterpart in another picture lies.
struct Flow {
    PlaneF x;
    PlaneF y;

    Point at(int column, int row) const { return {x.at(column, row), y.at(column, row)}; }
};

/// Each pixel's own column, or row.
PlaneF columnIndices(Size size);
PlaneF rowIndices(Size size);

/// Fetches each pixel's counterpart, bilinearly, from fields of the flow's size. Beyond them,
/// the border repeats.
class Warp {
public:
    explicit Warp(const Flow &flow);

    PlaneF operator()(const PlaneF &source) const;
    Image3F operator()(const Image3F &source) const { return eachChannel(source, *this); }

private:
    Plane<int32_t> offsets_; // of the upper left of the four taps
    PlaneF fractionX_;
    PlaneF fractionY_;
};

/// Pixel x of the result shows the source at `origin + step * (x + 0.5)`, in coordinates whose
/// whole numbers are pixel corners. Bilinear, with the border repeated; `step` is at most 1.
PlaneF upsampleBilinear(const PlaneF &source, Size size, Point origin, float step);

/// Each pixel takes the value found `by` away. Bilinear, with the border repeated.
PlaneU8 translate(const PlaneU8 &source, Point by);

/// Moves a field from one viewport to another. What `from` does not cover becomes `outside`.
PlaneF resampleRoi(const PlaneF &field, const Roi &from, const Roi &to, float outside);

} // namespace mrf
