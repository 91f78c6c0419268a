// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/shape_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Distances to the outline, in pixels: the unit outside it, and where the inside is half sure.
constexpr float kOutsideUnit = 10;
constexpr float kInsideKnee = 4;
// The silhouette is compared with its own mean over this radius, which shows its edge.
constexpr float kMaskHistoryRadius = 3;
constexpr float kAreaSeconds = 0.6F;
// The log of a change in area beyond which it is surely real.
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

    // A quick change in area is more often an error than not, and is leaned against.
    const float growth = std::log(areaOf(frame.warpedMask, frame.view) / recentArea_);
    unary.add("shape.growth", std::clamp(growth, -kMaxGrowth, kMaxGrowth));
}

void ShapeCue::update(const FrameContext &frame, const UpdateLabels &targets)
{
    recentArea_ += learningRate(frame.seconds, kAreaSeconds) *
                   (areaOf(targets.labels, frame.view) - recentArea_);
}

} // namespace mrf
