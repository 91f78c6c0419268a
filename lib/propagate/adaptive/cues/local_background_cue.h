// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// The colour distance to the nearest of some nearby background samples from the previous frame.
/// This finds thin, fast limbs, which the optical flow misses.
class LocalBackgroundCue : public Cue {
public:
    static constexpr std::array kTerms{"localBackground.distance"};

    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
};

} // namespace mrf
