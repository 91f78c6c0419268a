// SPDX-License-Identifier: MIT

#pragma once

#include <cmath>

#include "propagate/adaptive/cues/frame_context.h"
#include "propagate/adaptive/cues/unary_accumulator.h"

namespace mrf {

/// What may be learned from a frame.
struct UpdateLabels {
    PlaneF labels;     // the subject's share of each pixel
    PlaneF subject;    // 1 where it is certain, 0 where it is not
    PlaneF background; // likewise
    float seconds;     // the time to learn for; it shrinks to zero with doubt
};

/// The share of a running mean that `seconds` replace, if it forgets by 1/e every `memory` seconds.
inline float learningRate(float seconds, float memory)
{
    return 1 - std::exp(-seconds / memory);
}

/// One kind of evidence that tells subject from background. It offers terms, and the fitted
/// weights say what each is worth.
class Cue {
public:
    virtual ~Cue() = default;

    /// Starts afresh, with the verdict as the truth.
    virtual void init(const RoiFeatures & /*sight*/, const UpdateLabels & /*verdict*/) {}
    /// Drops what is remembered per pixel, because the next frame does not follow the last.
    virtual void interrupt() {}
    /// Adds terms in the coarse window.
    virtual void addUnaries(const FrameContext &frame, UnaryAccumulator &unary) = 0;
    /// Adds terms for what only shows in the fine window.
    virtual void refine(const RoiFeatures & /*detail*/, UnaryAccumulator & /*evidence*/) {}
    /// Follows `weigh` of the same observation.
    virtual void update(const FrameContext & /*now*/, const UpdateLabels & /*verdict*/) {}
};

} // namespace mrf
