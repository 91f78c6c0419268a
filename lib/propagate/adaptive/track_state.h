// SPDX-License-Identifier: MIT

#pragma once

#include "image/search_region.h"
#include "mrf/grid_cut.h"
#include "propagate/adaptive/cues/frame_context.h"

namespace mrf {

/// Blurred labels beyond these are clear of the boundary, where colours mix and seeds are inexact.
constexpr float kWellInside = 0.8F;
constexpr float kWellOutside = 0.1F;

/// The state that is passed from one frame to the next. It is empty while the subject is lost.
struct TrackState {
    SearchRegion region;
    GridGraph graph;    // in the fine ROI
    PlaneF softMask;    // the labels, in the coarse ROI
    PlaneF maskHistory; // in the coarse ROI; see FrameContext
    // In working-resolution pixels per second, pointing back in time.
    Point subjectShift;
    Point cameraShift;
    float changeRate = 0; // a running mean of the fraction of the mask that changes in a second

    /// Starts from labels in the fine ROI, with no motion or history.
    static TrackState from(const SearchRegion &region, const PlaneF &labels);

    /// The state after `frame` has been segmented into `mask`.
    TrackState after(const FrameContext &frame, const SearchRegion &next, GridGraph nextGraph,
                     PlaneF mask) const;

    bool empty() const { return softMask.empty(); }

    /// Where to look for the subject `seconds` later. It includes `also`, in working pixels.
    SearchRegion nextSearchRegion(Size working, float seconds, const SearchBudget &budget,
                                  const Box &also) const;

    /// The labels, resampled to `view`.
    PlaneF maskIn(const Roi &view) const;

    /// Whether the subject covers a point of the working frame, or did so recently.
    bool covers(Point point) const;
};

} // namespace mrf
