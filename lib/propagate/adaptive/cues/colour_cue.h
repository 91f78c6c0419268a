// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// The colours of subject and background as a whole: those of the seed, and those seen since.
class ColourCue : public Cue {
public:
    static constexpr std::array kTerms{"colour.seeded", "colour.learned", "colour.unmatched",
                                       "colour.plateForeground", "colour.detail"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void refine(const RoiFeatures &detail, UnaryAccumulator &unary) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// What the subject is recognised by.
    FgBgHistogram memory() const;

private:
    FgBgHistogram seeded_; // never learns, so that errors cannot pile up
    FgBgHistogram learned_;
};

} // namespace mrf
