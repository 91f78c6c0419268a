// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Optical flow: each pixel's displacement to its match in another image.
struct Flow {
    PlaneF x;
    PlaneF y;

    Point at(int column, int row) const { return {x.at(column, row), y.at(column, row)}; }
};

/// Each pixel's own column, or row.
PlaneF columnIndices(Size size);
PlaneF rowIndices(Size size);

/// Bilinear backward warping of planes of the flow's size. The border is replicated.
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

/// Pixel x of the result samples the source at `origin + step * (x + 0.5)`, where integer
/// coordinates are pixel corners. The border is replicated, and `step` is at most 1.
PlaneF upsampleBilinear(const PlaneF &source, Size size, Point origin, float step);

/// Each pixel takes the value at the offset `by`. Bilinear, with the border replicated.
PlaneU8 translate(const PlaneU8 &source, Point by);

/// Resamples a plane from one ROI to another. Pixels that `from` does not cover become `outside`.
PlaneF resampleRoi(const PlaneF &plane, const Roi &from, const Roi &to, float outside);

} // namespace mrf
