// SPDX-License-Identifier: MIT

#pragma once

#include "image/arithmetic.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Compares the mask with its own past and with the seed: what has joined it lately, how much it
/// has grown, and which of its connected components the seed does not account for.
class HistoryCue : public Cue {
public:
    static constexpr std::array kTerms{"history.meanLabel", "history.growth", "history.extraPart",
                                       "history.missingPart"};

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    void interrupt() override { meanLabel_ = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;

private:
    PlaneF meanLabel_;  // rises towards 1 while a surface is foreground, and is about 0 elsewhere
    float logArea_ = 0; // a running mean, in working pixels
    size_t seededParts_ = 0;
};

} // namespace mrf
