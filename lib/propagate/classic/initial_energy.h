// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/region_energy.h"

namespace mrf {

/// The unary term of a region wholly inside the seed, colour aside; one outside has -1. Carrying
/// mixes the two, and at equal strength the smaller side, the subject, would fade first.
constexpr float kSubjectUnary = 2;

/// The energy of the frame that `subject` marks, with no flow on it: the seed and Gaussian-mixture
/// colour models on the nodes, and contrast-sensitive Potts terms on the edges.
RegionEnergy initialEnergy(const Image3U8 &picture, const Superpixels &regions,
                           const PlaneF &subject);

} // namespace mrf
