// SPDX-License-Identifier: MIT

#pragma once

#include "adaptive/window.h"
#include "cues/observation.h"
#include "cut/grid_cut.h"

namespace mrf {

/// What one frame hands to the next.
struct Trail {
    Window window;
    Field labels; // in the fine window, as is the graph
    GridGraph graph;
    Field coverage;     // the labels in the coarse window
    Point subjectShift; // back to the frame before, in scene pixels a second
    Point cameraShift;
};

/// Aligns the last frame to the present one.
Observation observe(Sight sight, const BytePicture &lastScene, const Trail &trail, float seconds);

} // namespace mrf
