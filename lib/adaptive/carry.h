// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "adaptive/trail.h"

namespace mrf {

/// Aligns the last frame to the present one by optical flow. Both are in the same window.
Observation observe(Sight sight, Picture lastPicture, const Trail &trail, float seconds);

/// How well the fine structure under the expected subject matches the last frame's, from -1 to
/// 1, whatever the exposure.
float continuityOf(const Observation &now);

/// The step in exposure since the last frame, if there was one that the cues could not follow.
std::optional<ColourMatrix> exposureStepOf(const Observation &now);

} // namespace mrf
