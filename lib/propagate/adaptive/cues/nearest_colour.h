// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// For each pixel, the least colour distance to the pixels of `reference` where `excluded` is 0,
/// among the eight compass points at each of the radii and the pixel's own place. The border
/// repeats. Where all are excluded, the result is over 255.
PlaneF nearestColour(const Image3F &picture, const Image3F &reference, const PlaneF &excluded,
                     std::initializer_list<int> radii);

/// The log of a colour distance, scaled so that a match within noise gives about zero.
PlaneF logColourDistance(PlaneF distance);

} // namespace mrf
