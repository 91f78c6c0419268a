// SPDX-License-Identifier: MIT

#pragma once

#include "energy/permeability.h"

namespace mrf {

/// What it costs to give neighbouring pixels different labels: less, the more their colours differ.
/// Links that would leave the picture are undefined.
Links smoothnessOf(const Picture &picture);

} // namespace mrf
