// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Background subtraction for a fixed camera: a pixel that matches the clean plate is background.
class PlateCue : public Cue {
public:
    static constexpr std::array kTerms{"plate.known",    "plate.differs",   "plate.around",
                                       "plate.noShadow", "plate.overShape", "plate.detailKnown",
                                       "plate.detail"};

    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void refine(const RoiFeatures &detail, UnaryAccumulator &unary) override;
};

} // namespace mrf
