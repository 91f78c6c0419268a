// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/segmentation.h"

namespace mrf {

/// Each pixel's position relative to the boundary of a segmentation: a soft trimap.
struct BoundaryBand {
    static constexpr int kFullFraction = 16;
    static constexpr int kFullCoverage = 64;
    /// With a plate, hair and motion blur are matted up to this many pixels beyond the labels.
    static constexpr int kHairRadius = 4;

    PlaneU8 labels;    // 0 or 1
    PlaneU8 fraction;  // the labels after a 3x3 binomial blur, up to kFullFraction
    PlaneU8 coverage;  // the same blurred again, up to kFullCoverage
    PlaneU8 proximity; // kHairRadius minus the L1 distance to the labels; empty without a plate
};

BoundaryBand boundaryBandOf(const Segmentation &segmentation);

enum class Side { Subject, Background };

/// In a segmentation's pixels. Cells of 1 score no better, and cells of 4 a little worse.
constexpr int kColourCell = 2;

/// The local mean foreground or background colour at each cell, by normalised convolution. Pixels
/// close to the boundary are mixed, and count only where there are no others.
Image3F localMeanColour(const Image3F &image, const BoundaryBand &band, Side side);

} // namespace mrf
