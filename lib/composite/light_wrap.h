// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// The light of a new background on the subject's edge. Its planes are on a grid of cells.
struct LightWrap {
    /// `alpha` runs to 255. `subject` is the foreground's local colours, and `background` the new
    /// background's, both as samples of `depth` bits. `strength` is from 0 to 1.
    LightWrap(const PlaneF &alpha, const Image3F &subject, const Image3F &background,
              const Colourimetry &colourimetry, int depth, float strength);

    PlaneF weight; // how far a pixel moves towards `lit`; 0 away from the edge
    Image3F lit;
};

} // namespace mrf
