// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/plane.h"

namespace mrf {

/// Consecutive pixels of one row.
struct Run {
    int y;
    int begin;
    int end;
};

/// A connected component.
struct Blob {
    std::vector<Run> runs;
    Box box;
    int area = 0;

    float sumOf(const PlaneF &plane) const;
    void paint(PlaneF &plane, float value) const;
};

/// The 8-connected components of pixels above 0.5, in raster order, by union-find over runs.
std::vector<Blob> connectedComponents(const PlaneF &mask);

/// Without those that are a small fraction of the mask's area.
std::vector<Blob> mainComponents(const PlaneF &mask);

/// The bounding box of the pixels above 0.5.
Box boundingBox(const PlaneF &mask);

} // namespace mrf
