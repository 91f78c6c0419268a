// SPDX-License-Identifier: MIT

#pragma once

#include <cmath>

#include "cues/evidence.h"
#include "cues/observation.h"

namespace mrf {

/// What may be learned from a frame.
struct Verdict {
    Field labels;
    Field subject;    // 1 where it is certain, else 0
    Field background; // likewise
    float seconds;    // the time to learn for; zero while in doubt
};

/// The share of a running mean that `seconds` replace, if it forgets by 1/e every `memory` seconds.
inline float learningRate(float seconds, float memory)
{
    return 1 - std::exp(-seconds / memory);
}

/// One kind of evidence that tells subject from background.
class Cue {
public:
    virtual ~Cue() = default;

    /// Takes the verdict as the truth.
    virtual void seed(const Sight & /*sight*/, const Verdict & /*verdict*/) {}
    /// Drops what is remembered per pixel, because the next frame does not follow the last.
    virtual void interrupt() {}
    virtual void weigh(const Observation &now, Evidence &evidence) = 0;
    /// Adds what only shows in the fine window, after `weigh` has seen the coarse one.
    virtual void refine(const Sight & /*detail*/, Evidence & /*evidence*/) {}
    virtual void learn(const Observation & /*now*/, const Verdict & /*verdict*/) {}
};

} // namespace mrf
