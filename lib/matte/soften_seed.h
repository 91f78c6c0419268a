// SPDX-License-Identifier: MIT

#pragma once

#include "matte/matting_network.h"

namespace mrf {

/// The furthest from a hard mask's outline that alpha can be soft, in pixels.
constexpr int kSeedBandRadius = 14;

/// Alpha matting from an exact mask of 0 and 255, at its own resolution. The outline does not move:
/// alpha is above one half just where the mask is set.
PlaneU8 softenSeed(const Image3U8 &picture, PlaneU8 mask, const MattingNetwork &network);

} // namespace mrf
