// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "propagate/adaptive/cues/cue.h"
#include "propagate/adaptive/track_state.h"

namespace mrf {

/// Builds a frame's MRF energy from the previous frame's energy and the cues' unary terms.
struct EnergyModel {
    static constexpr std::array kTerms{"carried.energy", "carried.confident", "carried.filtered",
                                       "prior.rim",      "prior.bias",        "prior.detail"};

    std::span<Cue *const> cues;
    const UnaryWeights &unaryWeights;

    /// The foreground logits, in the coarse ROI.
    PlaneF coarseLogits(const FrameContext &frame, const TrackState &track) const;

    /// The graph to cut in the fine ROI, warm-started with the previous graph's edge flows.
    GridGraph fineGraph(const FrameContext &frame, const RoiFeatures &detail, const PlaneF &logits,
                        const TrackState &track) const;
};

} // namespace mrf
