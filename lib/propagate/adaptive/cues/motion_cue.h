// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Motion segmentation in two layers: whether a pixel moves with the subject or with the camera.
class MotionCue : public Cue {
public:
    static constexpr std::array kTerms{"motion.flow", "motion.speed", "motion.cameraError",
                                       "motion.subjectError", "motion.wasHidden"};

    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
};

} // namespace mrf
