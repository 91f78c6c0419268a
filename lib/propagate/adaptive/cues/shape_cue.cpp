// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/shape_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Distances to the boundary, in pixels: the unit outside, and the softsign scale inside.
constexpr float kOutsideUnit = 10;
constexpr float kInsideKnee = 4;
// Subtracting the mask history's mean over this radius leaves its edge.
constexpr float kMaskHistoryRadius = 3;
constexpr float kAreaSeconds = 0.6F;
// The limit on the log of a change in area. A larger change is assumed to be real.
constexpr float kMaxGrowth = 0.5F;

float areaOf(const PlaneF &labels, const Roi &view)
{
    return sum(labels) * view.step * view.step + 1;
}

} // namespace

void ShapeCue::init(const RoiFeatures &features, const UpdateLabels &targets)
{
    recentArea_ = areaOf(targets.labels, features.view);
}

void ShapeCue::addUnaries(const FrameContext &frame, UnaryAccumulator &unary)
{
    unary.add("shape.outside", min(frame.signedDistance, 0.0F) * (1 / kOutsideUnit));
    unary.add("shape.inside", softsign(max(frame.signedDistance, 0.0F), kInsideKnee));
    unary.add("shape.maskHistory",
              frame.maskHistory - exponentialBlur(frame.maskHistory, kMaskHistoryRadius));

    // A quick change in area is usually an error, so this term opposes it.
    const float growth = std::log(areaOf(frame.warpedMask, frame.view) / recentArea_);
    unary.add("shape.growth", std::clamp(growth, -kMaxGrowth, kMaxGrowth));
}

void ShapeCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    recentArea_ += learningRate(frame.seconds, kAreaSeconds) *
                   (areaOf(targets.labels, frame.view) - recentArea_);
}

} // namespace mrf
