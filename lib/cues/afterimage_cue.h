// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// Sees motion that is too slow to show between two frames. It keeps two running means of the
/// picture, one moved with the camera and one with the subject: each stays sharp only where the
/// picture moves with it.
class AfterimageCue : public Cue {
public:
    void interrupt() override { withCamera_ = withSubject_ = {}; }
    void weigh(const Observation &now, Evidence &evidence) override;

private:
    // Of luma.
    Field withCamera_;
    Field withSubject_;
};

} // namespace mrf
