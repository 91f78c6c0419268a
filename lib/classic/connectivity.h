// SPDX-License-Identifier: MIT

#pragma once

#include "classic/superpixels.h"

namespace mrf {

/// Leaves each region only its largest connected piece. Every other piece joins the region next
/// to it that is nearest in colour. Only the spans change.
void mergeStrayPieces(Superpixels &regions, const BytePicture &picture);

} // namespace mrf
