// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/segmentation.h"

namespace mrf {

/// How each pixel of a segmentation lies to the outline of its labels.
struct BoundaryBand {
    static constexpr int kFullFraction = 16;
    static constexpr int kFullCoverage = 64;
    /// Before a plate, hair and blur are followed this many pixels beyond the labels.
    static constexpr int kHairRadius = 4;

    PlaneU8 labels;    // 0 or 1
    PlaneU8 fraction;  // the labels under a 3x3 binomial blur, up to kFullShare
    PlaneU8 coverage;  // the same blurred again, up to kFullCoverage
    PlaneU8 proximity; // kWispReach less the city-block distance; empty without a plate
};

BoundaryBand boundaryBandOf(const Segmentation &segmentation);

} // namespace mrf
