// SPDX-License-Identifier: MIT

#include "propagate/adaptive/energy.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The scales of the softsigns that bound each term: in logits, pixels and levels of colour.
constexpr float kLogitScale = 3;
constexpr float kNearPixels = 1.5F;
constexpr float kFarPixels = 20;
constexpr float kChromaScale = 16;
constexpr float kEdgeScale = 20;
constexpr float kBorderPixels = 8;
// Luma is standardised, but noise in a flat image is not stretched beyond this deviation.
constexpr float kMinLumaVariance = 100;

PlaneF centred(const PlaneF &plane)
{
    return plane - sum(plane) / static_cast<float>(plane.size().area());
}

/// Falls from 1 at the border of the frame, where parts of the subject come into view.
PlaneF borderProximity(const Roi &view, Size working)
{
    const auto inset = [&](const PlaneF &indices, int origin, int extent) {
        const PlaneF place = (indices + 0.5F) * view.step + static_cast<float>(origin);
        return min(place, static_cast<float>(extent) - place);
    };
    const PlaneF distance = min(inset(columnIndices(view.size), view.left, working.width),
                                inset(rowIndices(view.size), view.top, working.height));
    return expNeg(max(distance, 0.0F), kBorderPixels * view.step);
}

} // namespace

void addFrameTerms(const FrameContext &frame, const TrackState &track, Size working,
                   NetworkInputs &inputs)
{
    const PlaneF last = resampleRoi(track.graph.unary, track.region.fine, track.region.coarse, 0);
    inputs.set("carried.energy", frame.carry(softsign(last, kLogitScale), -1));
    inputs.set("carried.confidence", frame.flowConfidence * 2.0F - 1.0F);
    inputs.set("shape.distance",
               softsign(frame.signedDistance, kNearPixels) + frame.warpedMask - 0.5F);
    inputs.set("shape.range", frame.signedDistance * (1 / kFarPixels));
    inputs.set("shape.maskHistory", frame.maskHistory * 2.0F - 1.0F);

    const PlaneF luma = centred(frame.picture[0]);
    const float variance = dot(luma, luma) / static_cast<float>(luma.size().area());
    inputs.set("image.luma", luma * (1 / std::sqrt(variance + kMinLumaVariance)));
    inputs.set("image.u", softsign(centred(frame.picture[1]), kChromaScale) * 2.0F);
    inputs.set("image.v", softsign(centred(frame.picture[2]), kChromaScale) * 2.0F);
    const PlaneF steps = colourStepRight(frame.picture) + colourStepDown(frame.picture);
    inputs.set("image.edges", softsign(steps, kEdgeScale) * 3.0F - 1.0F);
    inputs.set("image.border", borderProximity(frame.view, working) * 2.0F);
}

std::vector<PixelFlow> warpEdgeFlows(const FrameContext &frame, const TrackState &track,
                                     const Roi &to)
{
    const auto toPixel = [](float position) { return static_cast<int>(std::floor(position)); };
    std::vector<PixelFlow> flows = track.graph.flows;
    for (PixelFlow &edgeFlow : flows) {
        const Point source = track.region.fine.toParent(
            Point{static_cast<float>(edgeFlow.x) + 0.5F, static_cast<float>(edgeFlow.y) + 0.5F});
        const Point inCoarse = frame.view.fromParent(source);
        const Point back = frame.motion.measured.at(
            std::clamp(toPixel(inCoarse.x), 0, frame.view.size.width - 1),
            std::clamp(toPixel(inCoarse.y), 0, frame.view.size.height - 1));
        const Point target = to.fromParent(source - back * frame.view.step);
        edgeFlow.x = toPixel(target.x);
        edgeFlow.y = toPixel(target.y);
    }
    return flows;
}

} // namespace mrf
