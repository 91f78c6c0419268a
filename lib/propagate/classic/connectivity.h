// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/superpixels.h"

namespace mrf {

/// Enforces connectivity after SLIC: each region keeps its largest connected component, and every
/// other piece joins an adjacent region, by colour where possible. Only the spans change.
void mergeStrayPieces(Superpixels &regions, const Image3U8 &picture);

} // namespace mrf
