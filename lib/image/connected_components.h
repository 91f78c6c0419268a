// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/plane.h"

namespace mrf {

/// A stretch of one row.
struct Run {
    int y;
    int begin;
    int end;
};

/// A connected set of pixels.
struct Blob {
    std::vector<Run> runs;
    Box box;
    int area = 0;

    float sumOf(const PlaneF &field) const;
    void paint(PlaneF &field, float value) const;
};

/// The eight-connected regions of pixels above one half, in the order of their first pixels.
std::vector<Blob> connectedComponents(const PlaneF &mask);

/// The box round the pixels above one half.
Box boundingBox(const PlaneF &mask);

} // namespace mrf
