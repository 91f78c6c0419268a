// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"

namespace mrf {

/// The flow due to camera motion: the eight-parameter planar motion model, fitted to `flow` by
/// iteratively reweighted least squares where `weights` is not zero.
Flow fitCameraFlow(const Flow &flow, const PlaneF &weights);

} // namespace mrf
