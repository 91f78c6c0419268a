// SPDX-License-Identifier: MIT

#pragma once

#include "matte/boundary_band.h"

namespace mrf {

enum class Side { Subject, Background };

/// In a segmentation's pixels. Cells of 1 score no better, and cells of 4 a little worse.
constexpr int kColourCell = 2;

/// The local mean foreground or background colour at each cell, by normalised convolution. Pixels
/// close to the boundary are mixed, and count only where there are no others.
Image3F localMeanColour(const Image3F &image, const BoundaryBand &band, Side side);

} // namespace mrf
