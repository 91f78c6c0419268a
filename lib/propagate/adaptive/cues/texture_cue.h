// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Foreground and background histograms of luma and its horizontal and vertical gradient sizes.
class TextureCue : public Cue {
public:
    static constexpr std::array kTerms{"texture.learned"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

private:
    FgBgHistogram model_;
    Bins bins_; // of the current frame
};

} // namespace mrf
