// SPDX-License-Identifier: MIT

#pragma once

#include "cues/observation.h"
#include "cut/grid_cut.h"
#include "image/window.h"

namespace mrf {

/// Blurred labels beyond these are clear of the outline, where colours mix and seeds are off.
constexpr float kWellInside = 0.8F;
constexpr float kWellOutside = 0.1F;

/// What one frame hands to the next. It is empty while the subject is lost.
struct Trail {
    Window window;
    GridGraph graph;  // in the fine window
    Field coverage;   // the labels, in the coarse window
    Field silhouette; // likewise; see Observation
    // In scene pixels a second, pointing back in time.
    Point subjectShift;
    Point cameraShift;

    /// Starts from nothing but labels, which are in the fine window.
    static Trail from(const Window &window, const Field &labels);

    /// Carries on from an observation that was cut into `coverage`.
    static Trail after(const Observation &now, const Window &window, GridGraph graph,
                       Field coverage);

    bool empty() const { return coverage.empty(); }

    /// Where to look for the subject `seconds` later.
    Window nextWindow(Size scene, float seconds, const WindowBudget &budget) const;

    /// The labels in any view.
    Field coverageIn(const Viewport &view) const;

    /// Whether the subject is at a point of the scene, or has just been.
    bool covers(Point point) const;
};

} // namespace mrf
