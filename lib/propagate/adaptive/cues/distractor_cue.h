// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Tracks the distractors: the other objects near the subject. The network marks them in each
/// frame. This cue carries its marks along the flow to the next, and learns their colours.
class DistractorCue : public Cue {
public:
    static constexpr std::array kTerms{"distractor.track", "distractor.colour",
                                       "distractor.newColour"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void interrupt() override { probability_ = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// Takes the network's answer for the frame of the last `addTerms`.
    void setProbability(PlaneF probability) { probability_ = std::move(probability); }
    /// That each pixel is a distractor's. It is empty after `interrupt`.
    const PlaneF &probability() const { return probability_; }

private:
    PlaneF probability_;
    // Histograms of each colour's recent peak, in fractions of the subject's area.
    PlaneF subject_;
    PlaneF distractors_;
};

} // namespace mrf
