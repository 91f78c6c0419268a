// SPDX-License-Identifier: MIT

#pragma once

#include "image/search_region.h"
#include "mrf/grid_cut.h"
#include "propagate/adaptive/cues/frame_context.h"

namespace mrf {

/// Blurred labels beyond these are clear of the outline, where colours mix and seeds are off.
constexpr float kWellInside = 0.8F;
constexpr float kWellOutside = 0.1F;

/// What one frame hands to the next. It is empty while the subject is lost.
struct TrackState {
    SearchRegion region;
    GridGraph graph;    // in the fine window
    PlaneF softMask;    // the labels, in the coarse window
    PlaneF maskHistory; // likewise; see Observation
    // In scene pixels a second, pointing back in time.
    Point subjectShift;
    Point cameraShift;

    /// Starts from nothing but labels, which are in the fine window.
    static TrackState from(const SearchRegion &region, const PlaneF &labels);

    /// Carries on from an observation that was cut into `coverage`.
    static TrackState after(const FrameContext &frame, const SearchRegion &region, GridGraph graph,
                            PlaneF softMask);

    bool empty() const { return softMask.empty(); }

    /// Where to look for the subject `seconds` later.
    SearchRegion nextSearchRegion(Size working, float seconds, const SearchBudget &budget) const;

    /// The labels in any view.
    PlaneF maskIn(const Roi &view) const;

    /// Whether the subject is at a point of the scene, or has just been.
    bool covers(Point point) const;
};

} // namespace mrf
