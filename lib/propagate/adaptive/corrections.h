// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/frame_context.h"

namespace mrf {

/// Unary terms that enforce the user's corrections. They are warped along the optical flow, and
/// decay while the cues adapt to the new labels. All planes are in the coarse ROI.
class Corrections {
public:
    /// A correction outweighs the network at first.
    static constexpr float kLogit = 16;

    Corrections() = default;
    explicit Corrections(float decaySeconds) : decaySeconds_(decaySeconds) {}

    /// `change` is 1 where pixels became foreground, and -1 where they became background.
    void add(const Roi &view, const PlaneF &change);

    /// Warps the terms to the next frame, and adds them to its logits.
    void addUnaries(const FrameContext &frame, PlaneF &logits);

    bool isRecent() const { return !logits_.empty() && age_ < kRecentSeconds; }

private:
    static constexpr float kRecentSeconds = 0.5F;

    PlaneF logitsIn(const Roi &view) const;

    float decaySeconds_ = 3; // longer than the models take to adapt
    Roi view_;
    PlaneF logits_; // empty once they have decayed
    float age_ = 0;
};

} // namespace mrf
