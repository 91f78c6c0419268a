// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// For each pixel, how far away its counterpart in another picture lies.
struct Flow {
    Field x;
    Field y;

    Point at(int column, int row) const { return {x.at(column, row), y.at(column, row)}; }
};

/// Each pixel's own column, or row.
Field columnIndices(Size size);
Field rowIndices(Size size);

/// Fetches each pixel's counterpart, bilinearly, from fields of the flow's size. Beyond them,
/// the border repeats.
class Warp {
public:
    explicit Warp(const Flow &flow);

    Field operator()(const Field &source) const;
    Picture operator()(const Picture &source) const { return eachChannel(source, *this); }

private:
    Plane<int32_t> offsets_; // of the upper left of the four taps
    Field fractionX_;
    Field fractionY_;
};

/// Pixel x of the result shows the source at `origin + step * (x + 0.5)`, in coordinates whose
/// whole numbers are pixel corners. Bilinear, with the border repeated; `step` is at most 1.
Field enlarge(const Field &source, Size size, Point origin, float step);

/// Each pixel takes the value found `by` away. Bilinear, with the border repeated.
BytePlane translate(const BytePlane &source, Point by);

/// Moves a field from one viewport to another. What `from` does not cover becomes `outside`.
Field reframe(const Field &field, const Viewport &from, const Viewport &to, float outside);

} // namespace mrf
