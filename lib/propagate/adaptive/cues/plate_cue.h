// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Background subtraction for a fixed camera: a pixel that matches the clean plate is background.
class PlateCue : public Cue {
public:
    static constexpr std::array kTerms{"plate.known", "plate.differs", "plate.noShadow"};

    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    /// The difference from the plate that the coarse ROI does not show. There must be a plate.
    static PlaneF detail(const BackgroundModel::View &plate);
};

} // namespace mrf
