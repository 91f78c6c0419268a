// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"
#include "propagate/adaptive/track_state.h"

// The parts of a frame's MRF energy that need no model of the subject.

namespace mrf {

inline constexpr std::array kFrameTerms{
    "carried.energy",    "carried.confidence", "shape.distance", "shape.range",
    "shape.maskHistory", "image.luma",         "image.u",        "image.v",
    "image.edges",       "image.border"};

/// Sets the terms for the previous frame's energy, the warped mask and the image itself.
void addFrameTerms(const FrameContext &frame, const TrackState &track, Size working,
                   NetworkInputs &inputs);

/// Moves the residual graph's edge flows along the optical flow, to warm-start the cut in `to`.
std::vector<PixelFlow> warpEdgeFlows(const FrameContext &frame, const TrackState &track,
                                     const Roi &to);

} // namespace mrf
