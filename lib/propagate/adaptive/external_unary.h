// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/frame_context.h"

namespace mrf {

/// Unary terms from corrections and guides. They are warped along the optical flow, and decay while
/// the cues adapt to the new labels. All planes are in the coarse ROI.
class ExternalUnary {
public:
    /// Enforces a correction: `change` is 1 where pixels became foreground, and -1 for background.
    void addCorrection(const Roi &view, const PlaneF &change);

    /// Takes a probability map that may have errors. It counts only where it repeatedly contradicts
    /// the labels away from its own boundary, so that its flicker and blur have no effect.
    void addGuide(const Roi &view, const PlaneF &probability, const PlaneF &labels);

    /// 1 where the guide has persistently marked foreground that the labels lacked.
    PlaneF guideForeground(const Roi &view) const;

    /// Warps the terms to the next frame, and adds them to its logits.
    void addUnaries(const FrameContext &frame, const PlaneF &distractorScore, PlaneF &logits);

private:
    /// Logits that are dropped once they have decayed.
    struct Layer {
        Roi view;
        PlaneF logits;
        float age = 0;

        PlaneF in(const Roi &other) const;
        bool advance(const FrameContext &frame, float decaySeconds);
    };

    Layer corrections_;
    Layer guide_;
};

} // namespace mrf
