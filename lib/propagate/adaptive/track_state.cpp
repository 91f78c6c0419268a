// SPDX-License-Identifier: MIT

#include "propagate/adaptive/track_state.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "propagate/adaptive/cues/cue.h"
#include "propagate/adaptive/prediction.h"

namespace mrf {
namespace {

// The logit that a seed's labels are given.
constexpr float kSeedLogit = 8;
// Mask history above this was foreground in about the last half second, and may only be occluded.
constexpr float kRecentlyCovered = 0.62F;
// Frames closer in time than this give no usable speed.
constexpr float kMinSeconds = 1e-3F;
constexpr float kChangeSeconds = 0.13F;

} // namespace

TrackState TrackState::from(const SearchRegion &region, const PlaneF &labels)
{
    const PlaneF softMask = resampleRoi(labels, region.fine, region.coarse, 0);
    return {region, {(labels * 2.0F - 1.0F) * kSeedLogit, {}, {}, {}}, softMask, softMask, {}, {}};
}

TrackState TrackState::after(const FrameContext &frame, const SearchRegion &next,
                             GridGraph nextGraph, PlaneF mask) const
{
    const float seconds = std::max(frame.seconds, kMinSeconds);
    const auto shiftOf = [&](const Flow &flow) {
        return Point{weightedMean(flow.x, mask), weightedMean(flow.y, mask)} *
               (frame.view.step / seconds);
    };
    TrackState state{next,
                     std::move(nextGraph),
                     {},
                     max(mask, frame.maskHistory),
                     shiftOf(frame.motion.measured),
                     shiftOf(frame.motion.camera),
                     std::lerp(changeRate,
                               changeBetween(frame.previousMask, frame.warpedMask) / seconds,
                               learningRate(seconds, kChangeSeconds))};
    state.softMask = std::move(mask);
    return state;
}

SearchRegion TrackState::nextSearchRegion(Size working, float seconds, const SearchBudget &budget,
                                          const Box &also) const
{
    const Box box = boundingBox(greater(maskHistory, kRecentlyCovered) + greater(softMask, 0.0F));
    return chooseSearchRegion(region.coarse.toParent(box).joined(also),
                              subjectShift.length() * seconds, working, budget, region);
}

PlaneF TrackState::maskIn(const Roi &view) const
{
    return empty() ? PlaneF(view.size, 0) : resampleRoi(softMask, region.coarse, view, 0);
}

bool TrackState::covers(Point point) const
{
    const Point at = region.coarse.fromParent(point);
    const auto column = static_cast<int>(std::floor(at.x));
    const auto row = static_cast<int>(std::floor(at.y));
    return column >= 0 && row >= 0 && column < maskHistory.width() && row < maskHistory.height() &&
           maskHistory.at(column, row) > kRecentlyCovered;
}

} // namespace mrf
