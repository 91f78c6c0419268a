// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/permeability.h"

namespace mrf {

/// What it costs to give neighbouring pixels different labels: less, the more their colours differ.
/// Links that would leave the picture are undefined.
EdgeWeights pairwiseWeights(const Image3F &picture);

} // namespace mrf
