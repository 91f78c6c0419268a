// SPDX-License-Identifier: MIT

#pragma once

#include "matte/boundary_band.h"

namespace mrf {

enum class Side { Subject, Background };

/// In a segmentation's pixels. Cells of 1 score no better, and cells of 4 a little worse.
constexpr int kColourCell = 2;

/// The colour that one side of the outline has near each cell. Pixels close to the outline are
/// mixed, and count only where there are no others.
Image3F localMeanColour(const Image3F &picture, const BoundaryBand &outline, Side side);

} // namespace mrf
