// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Motion segmentation in two layers: whether a pixel moves with the subject or with the camera.
class MotionCue : public Cue {
public:
    static constexpr std::array kTerms{"motion.flow",        "motion.clearFlow",
                                       "motion.speed",       "motion.withCamera",
                                       "motion.withSubject", "motion.wasHidden"};

    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;
};

} // namespace mrf
