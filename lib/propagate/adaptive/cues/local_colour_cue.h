// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Local colour histograms, on a grid that moves and scales with the subject's mask.
class LocalColourCue : public Cue {
public:
    static constexpr std::array kTerms{"localColour.learned"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

private:
    void count(const UpdateLabels &targets, float fraction);

    // These have a row per cell.
    PlaneF subject_;
    PlaneF background_;
    PlaneF logits_;

    Bins bins_;       // of the current frame
    float scale_ = 1; // the value of one count in `subject_` and `background_`
    int frames_ = 0;
};

} // namespace mrf
