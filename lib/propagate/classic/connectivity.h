// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/superpixels.h"

namespace mrf {

/// Leaves each region only its largest connected piece. Every other piece joins a region next
/// to it, by colour where it can. Only the spans change.
void mergeStrayPieces(Superpixels &regions, const Image3U8 &picture);

} // namespace mrf
