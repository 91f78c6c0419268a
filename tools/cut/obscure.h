// SPDX-License-Identifier: MIT

#pragma once

#include "cut/options.h"
#include "image/samples.h"

namespace mrf::tools::cut {

/// Hides a frame where `cover`, of its size, is 255. No detail smaller than `cell` pixels is left.
/// `depth` is 8, or 10 for 16-bit samples.
void obscure(const MutableFrameView &frame, int depth, const PlaneU8 &cover, Redaction how,
             int cell);

} // namespace mrf::tools::cut
