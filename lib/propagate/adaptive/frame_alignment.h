// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/track_state.h"

namespace mrf {

/// Aligns the previous frame to the current one by optical flow. Both are in the same ROI.
FrameContext alignFrames(RoiFeatures features, Image3F previousPicture, const TrackState &track,
                         float seconds);

/// The normalised cross-correlation of high-pass luma with the warped previous frame, under the
/// warped mask. It runs from -1 to 1, and does not depend on exposure.
float continuityOf(const FrameContext &frame);

} // namespace mrf
