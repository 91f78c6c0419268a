// SPDX-License-Identifier: MIT

#include "propagate/adaptive/track_state.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// The logit that a seed's labels are given.
constexpr float kSeedLogit = 8;
// Mask history above this was foreground in about the last half second, and may only be occluded.
constexpr float kRecentlyCovered = 0.62F;
// Frames closer in time than this give no usable speed.
constexpr float kMinSeconds = 1e-3F;

} // namespace

TrackState TrackState::from(const SearchRegion &region, const PlaneF &labels)
{
    const PlaneF softMask = resampleRoi(labels, region.fine, region.coarse, 0);
    return {region, {(labels * 2.0F - 1.0F) * kSeedLogit, {}, {}, {}}, softMask, softMask, {}, {}};
}

TrackState TrackState::after(const FrameContext &frame, const SearchRegion &region, GridGraph graph,
                             PlaneF softMask)
{
    const auto shiftOf = [&](const Flow &flow) {
        return Point{weightedMean(flow.x, softMask), weightedMean(flow.y, softMask)} *
               (frame.view.step / std::max(frame.seconds, kMinSeconds));
    };
    const Point subjectShift = shiftOf(frame.motion.measured);
    const Point cameraShift = shiftOf(frame.motion.camera);
    PlaneF maskHistory = max(softMask, frame.maskHistory);
    return {region,       std::move(graph), std::move(softMask), std::move(maskHistory),
            subjectShift, cameraShift};
}

SearchRegion TrackState::nextSearchRegion(Size working, float seconds,
                                          const SearchBudget &budget) const
{
    const Box box = boundingBox(greater(maskHistory, kRecentlyCovered) + greater(softMask, 0.0F));
    return chooseSearchRegion(region.coarse.toParent(box), subjectShift.length() * seconds, working,
                              budget, region);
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
