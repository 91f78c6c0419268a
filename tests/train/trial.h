// SPDX-License-Identifier: MIT

#pragma once

#include "examples.h"
#include "propagate/settings.h"
#include "support/clip.h"
#include "support/scores.h"

namespace mrf::bench {

/// Tracks the subject through a section of a clip, and samples the cues' terms.
/// `seed` chooses the section, its direction and the pixels.
Examples collectExamples(const Clip &clip, const Weights &weights, unsigned seed);

/// Scores each set of weights on a whole clip, from its first mask.
std::vector<Scores> scoreWeights(const Clip &clip, std::span<const Weights> candidates,
                                 Speed speed);

} // namespace mrf::bench
