// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

// Changes of exposure and white balance, as affine maps of colour.
namespace mrf {

constexpr ColourMatrix kIdentityColourMatrix{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

/// Clips to the range of video, as the camera does.
Image3F applyColourMatrix(Image3F image, const ColourMatrix &matrix);

/// The map that multiplies the exposure by `gain`.
ColourMatrix exposure(float gain);

/// The map that applies `inner` and then `outer`.
ColourMatrix compose(const ColourMatrix &outer, const ColourMatrix &inner);

/// For a singular map, returns a regularised least-squares inverse.
ColourMatrix invert(const ColourMatrix &matrix);

} // namespace mrf
