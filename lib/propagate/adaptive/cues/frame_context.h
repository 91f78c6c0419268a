// SPDX-License-Identifier: MIT

#pragma once

#include "image/histogram.h"
#include "image/warp.h"
#include "plate/background_model.h"

namespace mrf {

/// The features of one frame, in one ROI.
struct RoiFeatures {
    Roi view;
    Image3F picture;
    Bins colours;                // normalised to the lighting of the colour models
    BackgroundModel::View plate; // empty while the camera moves
    ColourMatrix lighting = kIdentityColourMatrix; // from that of the colour models to the present
};

/// The motion of each pixel of the ROI. Every flow points back to the previous frame.
struct Motion {
    Flow measured;
    Flow camera{};
    Point shift{};  // of the subject as a whole
    Flow subject{}; // the subject's flow, extrapolated beyond its boundary
};

/// A frame's features, and the previous frame's data aligned to it. Planes have the ROI's size.
struct FrameContext : RoiFeatures {
    float seconds;
    Roi previousRoi;
    Image3F previousPicture;
    PlaneF previousMask;

    Motion motion;
    Warp warp; // by the measured flow
    Image3F warpedPicture{};
    PlaneF flowConfidence{}; // of each pixel's match, 0 to 1
    PlaneF warpedMask{};     // the previous labels, warped
    PlaneF signedDistance{}; // to the warped mask's boundary; positive inside
    PlaneF maskHistory{};    // decaying maximum of past masks, shifted with the subject; 0 to 1

    /// Warps a plane from the previous ROI into this one. An empty one becomes all `outside`.
    PlaneF carry(const PlaneF &plane, float outside) const
    {
        return plane.empty() ? PlaneF(view.size, outside)
                             : warp(resampleRoi(plane, previousRoi, view, outside));
    }
};

} // namespace mrf
