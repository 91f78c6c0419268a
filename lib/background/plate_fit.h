// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "image/colour_matrix.h"

namespace mrf {

/// How a scene differs from its plate as a whole: scene(p) = light(plate(p + shift)).
struct PlateFit {
    Point shift;
    ColourMatrix light = kIdentityColourMatrix;
    float relighting = 0; // the mean colour distance between this light and the last
    float noise = 0;      // the median colour distance that is left
    float explained = 0;  // the share of the plate's edges that are where they should be
};

/// What is known of the room before the fit.
struct PlateState {
    const Image3U8 &colours;
    const PlaneU8 &confidence;
    const ColourMatrix &light;
};

/// Tells whether the subject stands at a point of the scene.
using Occupancy = std::function<bool(Point)>;

/// Fits robustly, on a sparse sample of the free pixels that have some confidence. A shift of
/// more than a pixel or so is only found if `lookForKnock` is set.
PlateFit fitPlate(const Image3U8 &working, const PlateState &plate, const Occupancy &foreground,
                  bool searchForBump);

} // namespace mrf
