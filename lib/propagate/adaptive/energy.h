// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "propagate/adaptive/cues/cue.h"
#include "propagate/adaptive/track_state.h"

namespace mrf {

/// Makes a frame's energy from the last frame's and from the cues.
struct EnergyModel {
    static constexpr std::array kTerms{"carried.energy", "carried.confident", "carried.filtered",
                                       "prior.rim",      "prior.bias",        "prior.detail"};

    std::span<Cue *const> cues;
    const UnaryWeights &unaryWeights;

    /// The log odds of subject against background, in the coarse window.
    PlaneF coarseLogits(const FrameContext &frame, const TrackState &track) const;

    /// The graph to cut in the fine window, with the last one's flows carried into it.
    GridGraph fineGraph(const FrameContext &frame, const RoiFeatures &detail, const PlaneF &logits,
                        const TrackState &track) const;
};

} // namespace mrf
