// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Before a fixed camera, what matches the plate is background.
class PlateCue : public Cue {
public:
    static constexpr std::array kTerms{"plate.known",    "plate.differs",   "plate.around",
                                       "plate.noShadow", "plate.overShape", "plate.detailKnown",
                                       "plate.detail"};

    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
    void refine(const RoiFeatures &detail, UnaryAccumulator &unary) override;
};

} // namespace mrf
