// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/adaptive/track_state.h"

namespace mrf {

/// Aligns the last frame to the present one by optical flow. Both are in the same window.
FrameContext observe(RoiFeatures features, Image3F previousPicture, const TrackState &track,
                     float seconds);

/// How well the fine structure under the expected subject matches the last frame's, from -1 to
/// 1, whatever the exposure.
float continuityOf(const FrameContext &frame);

/// The step in exposure since the last frame, if there was one that the cues could not follow.
std::optional<ColourMatrix> exposureStepOf(const FrameContext &frame);

} // namespace mrf
