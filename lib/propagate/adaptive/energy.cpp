// SPDX-License-Identifier: MIT

#include "propagate/adaptive/energy.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "mrf/pairwise.h"

namespace mrf {
namespace {

// The scale of the softsign that bounds the logits, so that no pixel dominates a filter.
constexpr float kLogitScale = 3;
// The colour distance that is equivalent to one pixel of difference in optical flow.
constexpr float kFlowContrast = 4;

// The permeability filter's kernel, in colour distance, and its reach, in pixels.
constexpr float kFilterKernel = 20;
constexpr float kFilterReach = 5;
// The propagated energy fades where the filtered flow confidence is below this.
constexpr float kLowConfidence = 0.1F;

EdgeWeights contrastWithMotion(const FrameContext &frame)
{
    const Flow &flow = frame.motion.measured;
    const auto towards = [&](int dx, int dy) {
        return length(flow.x - shifted(flow.x, dx, dy), flow.y - shifted(flow.y, dx, dy));
    };
    EdgeWeights contrast = contrastOf(frame.picture);
    addScaled(contrast.right, towards(1, 0), kFlowContrast);
    addScaled(contrast.down, towards(0, 1), kFlowContrast);
    return contrast;
}

void addWarpedEnergy(const FrameContext &frame, const TrackState &track, UnaryAccumulator &unary)
{
    const PlaneF last = resampleRoi(track.graph.unary, track.region.fine, track.region.coarse, 0);
    const PlaneF energy = frame.carry(softsign(last, kLogitScale), -1);
    const PlaneF weighted = energy * frame.flowConfidence;
    const PermeabilityFilter filter(contrastWithMotion(frame), kFilterKernel, kFilterReach);
    unary.add("carried.energy", energy);
    unary.add("carried.confident", weighted);
    unary.add("carried.filtered",
              filter(weighted) / (filter(frame.flowConfidence) + kLowConfidence));
}

/// Without a plate, a blurred boundary is mostly labelled background. To offset this, each pixel
/// gains the amount by which its highest neighbour's bounded logit exceeds its own.
void addBoundaryBias(const RoiFeatures &detail, const PlaneF &logits, UnaryAccumulator &unary)
{
    const PlaneF rim = dilationResidual(softsign(logits, kLogitScale)) * (1 / detail.view.step);
    if (detail.plate.empty())
        unary.add("prior.rim", rim);
    else
        unary.add("prior.rim", rim, 1.0F - detail.plate.weight);
}

/// Moves the residual graph's edge flows along the optical flow.
std::vector<PixelFlow> warpFlows(const FrameContext &frame, const TrackState &track, const Roi &to)
{
    const auto toPixel = [](float position) { return static_cast<int>(std::floor(position)); };
    std::vector<PixelFlow> flows = track.graph.flows;
    for (PixelFlow &edgeFlow : flows) {
        const Point source = track.region.fine.toParent(
            Point{static_cast<float>(edgeFlow.x) + 0.5F, static_cast<float>(edgeFlow.y) + 0.5F});
        const Point at = frame.view.fromParent(source);
        const Point back =
            frame.motion.measured.at(std::clamp(toPixel(at.x), 0, frame.view.size.width - 1),
                                     std::clamp(toPixel(at.y), 0, frame.view.size.height - 1));
        const Point target = to.fromParent(source - back * frame.view.step);
        edgeFlow.x = toPixel(target.x);
        edgeFlow.y = toPixel(target.y);
    }
    return flows;
}

} // namespace

PlaneF EnergyModel::coarseLogits(const FrameContext &frame, const TrackState &track) const
{
    UnaryAccumulator unary(frame.view, PlaneF(frame.view.size, 0), unaryWeights);
    unary.addParallel(1 + static_cast<int>(cues.size()), [&](int index, UnaryAccumulator &part) {
        if (index == 0)
            addWarpedEnergy(frame, track, part);
        else
            cues[index - 1]->addUnaries(frame, part);
    });
    unary.add("prior.bias", 1.0F);
    return std::move(unary).logits();
}

GridGraph EnergyModel::fineGraph(const FrameContext &frame, const RoiFeatures &detail,
                                 const PlaneF &logits, const TrackState &track) const
{
    GridGraph graph;
    const PlaneF upsampled = resampleRoi(logits, frame.view, detail.view, 0);
    UnaryAccumulator unary(detail.view, upsampled, unaryWeights);
    unary.add("prior.detail", 1.0F);
    parallelInvoke(
        [&] {
            for (Cue *cue : cues)
                cue->refine(detail, unary);
        },
        [&] {
            EdgeWeights pairwise = pairwiseWeights(detail.picture);
            graph.capacityRight = std::move(pairwise.right);
            graph.capacityDown = std::move(pairwise.down);
            graph.flows = warpFlows(frame, track, detail.view);
        });
    addBoundaryBias(detail, upsampled, unary);
    graph.unary = std::move(unary).logits();
    return graph;
}

} // namespace mrf
