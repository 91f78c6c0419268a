// SPDX-License-Identifier: MIT

#pragma once

#include "detect/haar_cascade.h"
#include "image/plane.h"

namespace mrf {

/// Applies a cascade to the windows of a picture, at one scale after another.
class HaarClassifier {
public:
    static constexpr int kFlat = -1;

    /// A box's corners as offsets into an integral image.
    using Corners = std::array<int, 4>;

    /// `cascade` must outlive this.
    HaarClassifier(const HaarCascade &cascade, Size largest);

    /// Resizes `luma` to `size`, for windows that are 1 or 2 columns apart.
    void setPicture(const PlaneU8 &luma, Size size, int step);

    /// One row: how many stages each window whose top is at `y` passes, or kFlat.
    Plane<int32_t> stagesPassed(int y) const;

private:
    int placeOf(int column) const;
    Corners cornersOf(const Box &box) const;
    float gainOf(int window, int y) const;

    const HaarCascade &cascade_;
    // Integral images. They may overflow, which cancels in a window's sum.
    Plane<uint32_t> sums_;
    Plane<uint32_t> squares_;
    int step_ = 0;
    int windows_ = 0;                             // in a row
    std::vector<std::array<Corners, 3>> corners_; // of each node's feature
    Corners inner_{};
};

} // namespace mrf
