// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/guide_cue.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kMeanSeconds = 0.5F;
// However rarely maps come, one map alone has no more than this weight in their mean.
constexpr float kMaxMeanRate = 0.4F;
constexpr float kFreshSeconds = 0.5F;
constexpr float kLifetimeSeconds = 2.5F;
constexpr float kPersistent = 0.5F;
constexpr float kSure = 0.6F;
constexpr float kBoundaryRadius = 2;
constexpr float kTermScale = 1.5F;

} // namespace

void GuideCue::add(const PlaneF &probability, const Roi &view)
{
    latest_ = cropResize(probability, view) * 2.0F - 1.0F;
    if (mean_.empty())
        mean_ = latest_ * kMaxMeanRate;
    else
        mean_ = fadeTo(resampleRoi(mean_, view_, view, 0), latest_,
                       std::min(learningRate(age_, kMeanSeconds), kMaxMeanRate));
    freshness_ = PlaneF(view.size, 1);
    view_ = view;
    age_ = 0;
}

PlaneF GuideCue::foreground(const Roi &view) const
{
    return mean_.empty() ? PlaneF(view.size, 0)
                         : greater(resampleRoi(mean_, view_, view, 0), kPersistent);
}

PlaneF GuideCue::persistence() const
{
    // The blur keeps the maps' coarse boundary out of it.
    return max(exponentialBlur(mean_, kBoundaryRadius) - kSure, 0.0F) * (1 / (1 - kSure)) *
           freshness_;
}

void GuideCue::addTerms(const FrameContext &frame, NetworkInputs &inputs)
{
    age_ += frame.seconds;
    if (age_ > kLifetimeSeconds)
        interrupt();
    if (latest_.empty())
        return;
    for (PlaneF *plane : {&latest_, &mean_, &freshness_})
        *plane = frame.warp(resampleRoi(*plane, view_, frame.view, 0));
    view_ = frame.view;
    freshness_ =
        min(freshness_ * std::exp(-frame.seconds / kFreshSeconds), frame.flowConfidence * 2.0F);
    inputs.set("guide.latest", latest_ * kTermScale);
    inputs.set("guide.mean", mean_ * kTermScale);
    inputs.set("guide.freshness", latest_ * freshness_ * kTermScale);
}

} // namespace mrf
