// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// What differs from the plate need not be the subject. This remembers the colours of whoever
/// else has walked through the room, and holds them against a pixel.
class DistractorCue : public Cue {
public:
    static constexpr std::array kTerms{"distractor.colour", "distractor.near",
                                       "distractor.newColour"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// Per pixel of the frame last weighed, how much it looks like a stranger's, from 0 to 1.
    const PlaneF &distractorScore() const { return distractorScore_; }

private:
    PlaneF distractorScore_;
    // Histograms of the most that was lately seen of each colour, in shares of the subject's area.
    PlaneF subject_;
    PlaneF distractors_;
};

} // namespace mrf
