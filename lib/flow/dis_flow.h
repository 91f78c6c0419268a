// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/warp.h"

namespace mrf {

/// A picture and its halvings, finest first.
using Pyramid = std::vector<Image3F>;

Pyramid buildPyramid(Image3F picture);

/// Dense flow from one picture to another of the same size, by inverse search of patches from
/// coarse to fine. `hints` are shifts worth trying, and `finest` is the last level searched.
Flow estimateFlow(const Pyramid &from, const Pyramid &to, std::span<const Point> hints,
                  size_t finest);

} // namespace mrf
