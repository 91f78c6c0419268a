// SPDX-License-Identifier: MIT

#pragma once

#include <cmath>

#include "propagate/adaptive/cues/frame_context.h"
#include "propagate/adaptive/cues/unary_accumulator.h"

namespace mrf {

/// The labels for the online update of the models.
struct UpdateLabels {
    PlaneF labels;     // the foreground fraction of each pixel
    PlaneF subject;    // 1 where it is confidently foreground, otherwise 0
    PlaneF background; // the same for background
    float seconds;     // the time step for learning; it falls to zero with the confidence
};

/// The update rate, over `seconds`, of a running mean whose time constant is `memory` seconds.
inline float learningRate(float seconds, float memory)
{
    return 1 - std::exp(-seconds / memory);
}

/// A source of unary terms that separate foreground from background. Each term has a fitted weight.
class Cue {
public:
    virtual ~Cue() = default;

    /// Initializes the model, taking `targets` as ground truth.
    virtual void init(const RoiFeatures & /*features*/, const UpdateLabels & /*targets*/) {}
    /// Drops per-pixel state, because the next frame does not follow the last.
    virtual void interrupt() {}
    /// Adds terms in the coarse ROI.
    virtual void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) = 0;
    /// Adds terms for detail that shows only in the fine ROI.
    virtual void refine(const RoiFeatures & /*detail*/, UnaryAccumulator & /*unary*/) {}
    /// Updates the model. It is called after `addUnaries`, with the same frame.
    virtual void update(const FrameContext & /*frame*/, const UpdateLabels & /*targets*/) {}
};

} // namespace mrf
