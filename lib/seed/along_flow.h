// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/plane.h"

namespace mrf {

/// Moves a picture of any size, which belongs to the first of some scenes, along the optical flow
/// to the last.
BytePlane carryAlongFlow(const BytePlane &picture, std::span<const BytePicture *const> scenes);

} // namespace mrf
