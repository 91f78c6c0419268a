// SPDX-License-Identifier: MIT

#include "cues/shape_cue.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Distances to the outline, in pixels, that the terms tell apart.
constexpr float kNearDepth = 2;
constexpr float kFarDepth = 10;
constexpr float kHabitSeconds = 0.4F;
constexpr float kAreaSeconds = 0.6F;

} // namespace

void ShapeCue::seed(const Sight &sight, const Verdict &verdict)
{
    habit_ = verdict.labels * 2.0F - 1.0F;
    usualArea_ = sum(verdict.labels) * sight.view.step * sight.view.step;
}

void ShapeCue::weigh(const Observation &now, Evidence &evidence)
{
    evidence.add("shape.far", squash(now.depth, kFarDepth));
    evidence.add("shape.outside", min(now.depth, 0.0F) * (1 / kFarDepth));

    const Field side = now.lastLabels * 2.0F - 1.0F;
    const Field rigid = Warp(now.motion.subject)(side);
    const Field uncovered = Warp(now.motion.background)(side);
    evidence.add("shape.rigid", rigid);
    evidence.add("shape.blurred", spread(rigid, 3));
    evidence.add("shape.uncovered", uncovered);
    evidence.add("shape.still", side);

    habit_ = now.carry(habit_, -1);
    evidence.add("shape.habit", habit_);
    const float area = sum(now.expected) * now.view.step * now.view.step;
    const float growth = std::clamp(std::log((area + 1) / (usualArea_ + 1)), -0.5F, 0.5F);
    evidence.add("shape.growth", Field(now.view.size, growth));
}

void ShapeCue::learn(const Observation &now, const Verdict &verdict)
{
    addScaled(habit_, verdict.labels * 2.0F - 1.0F - habit_,
              learningRate(now.seconds, kHabitSeconds));
    usualArea_ += learningRate(now.seconds, kAreaSeconds) *
                  (sum(verdict.labels) * now.view.step * now.view.step - usualArea_);
}

} // namespace mrf
