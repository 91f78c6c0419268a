// SPDX-License-Identifier: MIT

#pragma once

#include "cut/pass.h"

namespace mrf::tools::cut {

/// Both passes over one subject, and how far each is believed.
class Fusion {
public:
    Fusion(Spool &spool, Span span, Size working);

    Pass &pass(int direction) { return direction > 0 ? forward_ : backward_; }
    const Pass &pass(int direction) const { return direction > 0 ? forward_ : backward_; }

    /// Weighs the passes between two marked frames, once both have been there. Each has arrived at
    /// the other's mark with this overlap. Elsewhere, a pass that sees the subject is believed.
    void weigh(Span between, float forwardOverlap, float backwardOverlap);
    /// Goes over evenly from the backward pass to the forward one.
    void crossFade(Span span);

    /// From 0 to 1.
    float backwardWeight(int frame) const;
    PlaneF coverage(int frame) const;
    /// An estimate of the overlap of `coverage` with the truth; 0 where the subject is not found.
    float confidence(int frame) const;

private:
    Span span_;
    Pass forward_;
    Pass backward_;
    std::vector<std::optional<float>> weights_;
    std::vector<float> errors_; // expected of the fused result
};

} // namespace mrf::tools::cut
