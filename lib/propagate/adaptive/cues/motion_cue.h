// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A pixel belongs to the side that it moves with.
class MotionCue : public Cue {
public:
    static constexpr std::array kTerms{"motion.flow",        "motion.clearFlow",
                                       "motion.speed",       "motion.withCamera",
                                       "motion.withSubject", "motion.wasHidden"};

    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
};

} // namespace mrf
