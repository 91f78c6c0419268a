// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "image/orientation.h"
#include "seed/seed_prior.h"

namespace mrf {

/// The seed that a candidate gives, without the subjects in `others`, which may be empty.
std::optional<SeedPrior> priorFromCandidate(const Image3U8 &working, const Candidate &candidate,
                                            const PlaneF &others, Orientation orientation);

/// The largest components of a guide, from 0 to 1, that are not among the `count` subjects in
/// `others`.
std::vector<Candidate> candidatesInGuide(PlaneF probability, const PlaneF &others, int count,
                                         int wanted);

} // namespace mrf
