// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// Sees motion that is too slow to show between two frames. It keeps two running means of the
/// picture, one moved with the camera and one with the subject: each stays sharp only where the
/// picture moves with it.
class LongTermMotionCue : public Cue {
public:
    static constexpr std::array kTerms{"longTermMotion.withCamera", "longTermMotion.withSubject"};

    void interrupt() override { withCamera_ = withSubject_ = {}; }
    void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) override;

private:
    // Of luma.
    PlaneF withCamera_;
    PlaneF withSubject_;
};

} // namespace mrf
