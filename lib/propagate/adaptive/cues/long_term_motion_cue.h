// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Detects motion that is too slow to show between two frames. It keeps two motion-compensated
/// running means, one warped with the camera and one with the subject. Each stays sharp only where
/// the image has that motion.
class LongTermMotionCue : public Cue {
public:
    static constexpr std::array kTerms{"longTermMotion.cameraError", "longTermMotion.subjectError"};

    void interrupt() override { withCamera_ = withSubject_ = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;

private:
    // Of luma.
    PlaneF withCamera_;
    PlaneF withSubject_;
};

} // namespace mrf
