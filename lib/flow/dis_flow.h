// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/plane.h"
#include "image/warp.h"

namespace mrf {

/// An image pyramid with a scale factor of two, finest level first.
using Pyramid = std::vector<Image3F>;

Pyramid buildPyramid(Image3F image);

/// Optical flow between equal-sized images by Dense Inverse Search (DIS; Kroeger et al.), without
/// variational refinement. `hints` are candidate shifts.
Flow estimateFlow(const Pyramid &from, const Pyramid &to, std::span<const Point> hints);

} // namespace mrf
