// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/tiled_alpha.h"

// These take the mattes of several subjects in one frame. An absent subject's is empty.

namespace mrf {

/// Scales the mattes where they meet, so that they sum to at most 1, and leave no seam between two
/// subjects. Returns their sum, in the memory of `last`, the previous sum.
TiledAlpha combineMattes(std::span<TiledAlpha *const> mattes, Size frame, TiledAlpha last);

/// Where the mattes sum to more than a half, the position of the strongest, from 1. Elsewhere 0.
PlaneU8 strongestOf(std::span<const TiledAlpha *const> mattes, Size frame);

} // namespace mrf
