// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/permeability.h"

namespace mrf {

/// The contrast-sensitive Potts model (Boykov and Jolly): the cost of different labels at adjacent
/// pixels falls with their colour distance. Edges that would leave the image are undefined.
EdgeWeights pairwiseWeights(const Image3F &image);

} // namespace mrf
