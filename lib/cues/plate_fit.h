// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// How a scene differs from its plate as a whole: scene(p) = colours(plate(p + shift)).
struct PlateFit {
    Point shift;
    ColourMatrix colours{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    float colourChange = 0; // the mean distance that `colours` moves a pixel
    float noise = 0;        // the median distance that is left
    float explained = 0;    // the share of the plate's edges that are where they should be
};

/// Fits robustly, on a sparse sample of the pixels that have some confidence.
PlateFit fitPlate(const BytePicture &scene, const Picture &plate, const Field &confidence,
                  bool lookForKnock);

} // namespace mrf
