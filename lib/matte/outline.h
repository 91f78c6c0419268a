// SPDX-License-Identifier: MIT

#pragma once

#include "segmentation.h"

namespace mrf {

/// How each pixel of a segmentation lies to the outline of its labels.
struct Outline {
    static constexpr int kFullShare = 16;
    static constexpr int kFullCoverage = 64;
    /// Before a plate, hair and blur are followed this many pixels beyond the labels.
    static constexpr int kWispReach = 4;

    BytePlane labels;   // 0 or 1
    BytePlane share;    // the labels under a 3x3 binomial blur, up to kFullShare
    BytePlane coverage; // the same blurred again, up to kFullCoverage
    BytePlane nearness; // kWispReach less the city-block distance; empty without a plate
};

Outline outlineOf(const Segmentation &segmentation);

} // namespace mrf
