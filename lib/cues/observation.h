// SPDX-License-Identifier: MIT

#pragma once

#include "cues/histogram.h"
#include "energy/permeability.h"
#include "image/warp.h"
#include "room/plate.h"

namespace mrf {

/// One frame, in a window of the scene.
struct Sight {
    Viewport view;
    Picture picture;
    Bins colours;     // in the light that the colour memories were learned in
    Plate::View room; // empty while the camera moves
};

/// How each pixel of the window moved: every flow points back to the last frame.
struct Motion {
    Flow measured;
    Flow camera{};
    Point shift{};  // of the subject as a whole
    Flow subject{}; // the subject's flow, continued beyond its outline
};

/// One frame beside what was carried into it from the last. All fields are of the window's size.
struct Observation : Sight {
    float seconds;
    Viewport lastView;
    Picture lastPicture;
    Field lastLabels;

    Motion motion;
    Warp warp; // by the measured flow
    Picture carriedPicture{};
    Field trust{};      // in each pixel's match, 0 to 1
    Field expected{};   // the last labels, carried
    Field depth{};      // the distance into the expected subject; negative outside it
    Field silhouette{}; // how lately the subject, moved as a whole, covered each pixel; 0 to 1

    /// Brings a field of the last frame's window into this one's. An empty one is all `outside`.
    Field carry(const Field &field, float outside) const
    {
        return field.empty() ? Field(view.size, outside)
                             : warp(reframe(field, lastView, view, outside));
    }
};

} // namespace mrf
