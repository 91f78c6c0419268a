// SPDX-License-Identifier: MIT

#include "cues/shape_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Distances to the outline, in pixels: the unit outside it, and where the inside is half sure.
constexpr float kOutsideUnit = 10;
constexpr float kInsideKnee = 4;
// The silhouette is compared with its own mean over this radius, which shows its edge.
constexpr float kSilhouetteRadius = 3;
constexpr float kAreaSeconds = 0.6F;
// The log of a change in area beyond which it is surely real.
constexpr float kMostGrowth = 0.5F;

float areaOf(const Field &labels, const Viewport &view)
{
    return sum(labels) * view.step * view.step + 1;
}

} // namespace

void ShapeCue::seed(const Sight &sight, const Verdict &verdict)
{
    recentArea_ = areaOf(verdict.labels, sight.view);
}

void ShapeCue::weigh(const Observation &now, Evidence &evidence)
{
    evidence.add("shape.outside", min(now.depth, 0.0F) * (1 / kOutsideUnit));
    evidence.add("shape.inside", squash(max(now.depth, 0.0F), kInsideKnee));
    evidence.add("shape.silhouette", now.silhouette - spread(now.silhouette, kSilhouetteRadius));

    // A quick change in area is more often an error than not, and is leaned against.
    const float growth = std::log(areaOf(now.expected, now.view) / recentArea_);
    evidence.add("shape.growth", std::clamp(growth, -kMostGrowth, kMostGrowth));
}

void ShapeCue::learn(const Observation &now, const Verdict &verdict)
{
    recentArea_ +=
        learningRate(now.seconds, kAreaSeconds) * (areaOf(verdict.labels, now.view) - recentArea_);
}

} // namespace mrf
