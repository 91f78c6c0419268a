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
// The person model takes a desk for the person, on every run. Within this fraction of the frame
// from its border, the network decides, which has learned that mistake.
constexpr float kDeskMargin = 0.15F;
// A guide that has marked the same pixels for about a second is followed. One that the user has
// supplied outweighs the network.
constexpr float kPersonModelLogit = 6;
constexpr float kSuppliedLogit = 12;
constexpr float kTermScale = 1.5F;

} // namespace

void GuideCue::add(const PlaneF &probability, const Roi &view, GuideSource source)
{
    const Size working = probability.size();
    source_ = source;
    const float margin = isFromPersonModel() ? kDeskMargin : 0;
    trusted_ = Box::of(working).grown(
        -static_cast<int>(margin * static_cast<float>(std::min(working.width, working.height))));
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

PlaneF GuideCue::persistentLogits() const
{
    PlaneF inside(view_.size, 1);
    if (const Box whole = Box::of(view_.size); trusted_.left > 0) {
        const Roi inverse{0, 0, 1 / view_.step, {}};
        const Box part = inverse.toParent(trusted_.moved(-view_.left, -view_.top)).within(whole);
        inside = PlaneF(view_.size, 0);
        if (!part.empty())
            paste(PlaneF(part.size(), 1), part.left, part.top, inside);
    }
    const float logit = isFromPersonModel() ? kPersonModelLogit : kSuppliedLogit;
    // The blur keeps the maps' coarse boundary out of it.
    return max(exponentialBlur(mean_, kBoundaryRadius) - kSure, 0.0F) * (logit / (1 - kSure)) *
           freshness_ * inside;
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
