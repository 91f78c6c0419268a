// SPDX-License-Identifier: MIT

#pragma once

#include <cmath>

#include "propagate/adaptive/cues/frame_context.h"
#include "propagate/adaptive/cues/network_inputs.h"

namespace mrf {

/// The labels for the online update of the models.
struct UpdateLabels {
    PlaneF labels;     // the foreground fraction of each pixel
    PlaneF subject;    // 1 where it is confidently foreground, otherwise 0
    PlaneF background; // the same for background
    float seconds;     // the time step for learning; it falls to zero with the confidence
};

/// Brings logits to the scale of a term.
constexpr float kPerLogit = 0.3F;

/// The update rate, over `seconds`, of a running mean whose time constant is `memory` seconds.
inline float learningRate(float seconds, float memory)
{
    return 1 - std::exp(-seconds / memory);
}

/// A source of terms, the unary network's inputs. Each cue declares their names in `kTerms`.
class Cue {
public:
    virtual ~Cue() = default;

    /// Initializes the model, taking `targets` as ground truth.
    virtual void init(const RoiFeatures & /*features*/, const UpdateLabels & /*targets*/) {}
    /// Drops per-pixel state, because the next frame does not follow the last.
    virtual void interrupt() {}
    /// Adds terms in the coarse ROI.
    virtual void addTerms(const FrameContext &frame, NetworkInputs &inputs) = 0;
    /// Updates the model. It is called after `addTerms`, with the same frame.
    virtual void update(const FrameContext & /*frame*/, const UpdateLabels & /*targets*/) {}
};

} // namespace mrf
