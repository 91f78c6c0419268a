// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Global foreground and background colour histograms: the seed's, and a running mean.
class ColourCue : public Cue {
public:
    static constexpr std::array kTerms{"colour.seeded", "colour.learned", "colour.first"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    /// Logits for the detail that the coarse ROI does not show.
    PlaneF detailLogits(const Bins &colours) const;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// The colour model for re-identification.
    FgBgHistogram memory() const;
    /// The Bhattacharyya coefficient of these pixels' colours and the subject's, in `memory`.
    float similarityOf(const Bins &colours, const PlaneF &pixels) const;

private:
    FgBgHistogram seeded_; // never updated, so that it cannot drift
    FgBgHistogram learned_;
};

} // namespace mrf
