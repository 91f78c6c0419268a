// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/classic/region_energy.h"

namespace mrf {

/// The unary term, without colour, of a region wholly inside the seed; one outside has -1.
/// Filtering mixes the two, and at equal strength the subject, which is smaller, would fade first.
constexpr float kSubjectUnary = 2;

/// The energy of the frame that `subject` marks, with no flow on it: the seed and Gaussian-mixture
/// colour models on the nodes, and contrast-sensitive Potts terms on the edges.
RegionEnergy initialEnergy(const Image3U8 &picture, const Superpixels &regions,
                           const PlaneF &subject);

} // namespace mrf
