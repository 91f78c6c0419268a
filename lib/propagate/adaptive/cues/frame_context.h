// SPDX-License-Identifier: MIT

#pragma once

#include "background/background_model.h"
#include "image/histogram.h"
#include "image/warp.h"
#include "mrf/permeability.h"

namespace mrf {

/// One frame, in a window of the scene.
struct RoiFeatures {
    Roi view;
    Image3F picture;
    Bins colours;                // in the light that the colour memories were learned in
    BackgroundModel::View plate; // empty while the camera moves
};

/// How each pixel of the window moved: every flow points back to the last frame.
struct Motion {
    Flow measured;
    Flow camera{};
    Point shift{};  // of the subject as a whole
    Flow subject{}; // the subject's flow, continued beyond its outline
};

/// One frame beside what was carried into it from the last. All fields are of the window's size.
struct FrameContext : RoiFeatures {
    float seconds;
    Roi previousRoi;
    Image3F previousPicture;
    PlaneF previousMask;

    Motion motion;
    Warp warp; // by the measured flow
    Image3F warpedPicture{};
    PlaneF flowConfidence{}; // in each pixel's match, 0 to 1
    PlaneF warpedMask{};     // the last labels, carried
    PlaneF signedDistance{}; // the distance into the expected subject; negative outside it
    PlaneF maskHistory{};    // how lately the subject, moved as a whole, covered each pixel; 0 to 1

    /// Brings a field of the last frame's window into this one's. An empty one is all `outside`.
    PlaneF carry(const PlaneF &field, float outside) const
    {
        return field.empty() ? PlaneF(view.size, outside)
                             : warp(resampleRoi(field, previousRoi, view, outside));
    }
};

} // namespace mrf
