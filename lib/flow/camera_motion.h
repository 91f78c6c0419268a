// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"

namespace mrf {

/// The flow that the camera alone explains: the motion of a plane under a small change of view,
/// fitted robustly to `flow` where `weights` is not zero.
Flow fitCameraFlow(const Flow &flow, const PlaneF &weights);

} // namespace mrf
