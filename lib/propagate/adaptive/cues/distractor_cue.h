// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Not everything that differs from the plate is the subject. This cue keeps a colour histogram of
/// distractors (other foreground objects), and penalises pixels of those colours.
class DistractorCue : public Cue {
public:
    static constexpr std::array kTerms{"distractor.colour", "distractor.newColour"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// How much each pixel resembles a distractor, from 0 to 1. Valid after `addTerms`.
    const PlaneF &distractorScore() const { return distractorScore_; }

private:
    PlaneF distractorScore_;
    // Histograms of each colour's recent peak, in fractions of the subject's area.
    PlaneF subject_;
    PlaneF distractors_;
};

} // namespace mrf
