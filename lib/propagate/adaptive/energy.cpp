// SPDX-License-Identifier: MIT

#include "propagate/adaptive/energy.h"

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "mrf/pairwise.h"

namespace mrf {
namespace {

// Log odds are squashed about this before they are filtered, so that no pixel shouts.
constexpr float kCertain = 3;
// The colour distance that a difference in flow of one pixel counts as.
constexpr float kFlowContrast = 4;

// The permeability filter's kernel, in colour distance, and its reach, in pixels.
constexpr float kCarryKernel = 20;
constexpr float kCarryReach = 5;
// Where there is less trust than this to carry by, the energy fades.
constexpr float kScantConfidence = 0.1F;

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

void carryEnergy(const FrameContext &frame, const TrackState &track, UnaryAccumulator &unary)
{
    const PlaneF last = resampleRoi(track.graph.unary, track.region.fine, track.region.coarse, 0);
    const PlaneF energy = frame.carry(softsign(last, kCertain), -1);
    const PlaneF trusted = energy * frame.flowConfidence;
    const PermeabilityFilter filter(contrastWithMotion(frame), kCarryKernel, kCarryReach);
    unary.add("carried.energy", energy);
    unary.add("carried.confident", trusted);
    unary.add("carried.filtered",
              filter(trusted) / (filter(frame.flowConfidence) + kScantConfidence));
}

/// Without a plate to measure it by, a blurred outline is mostly taken for background. So a pixel
/// gains by how much more its keenest neighbour is believed to be subject than it is itself.
void favourRim(const RoiFeatures &detail, const PlaneF &logits, UnaryAccumulator &unary)
{
    const PlaneF rim = dilationResidual(softsign(logits, kCertain)) * (1 / detail.view.step);
    if (detail.plate.empty())
        unary.add("prior.rim", rim);
    else
        unary.add("prior.rim", rim, 1.0F - detail.plate.weight);
}

/// Moves the residual graph's flows with the pixels that they were on.
std::vector<PixelFlow> carryFlows(const FrameContext &frame, const TrackState &track, const Roi &to)
{
    const auto whole = [](float place) { return static_cast<int>(std::floor(place)); };
    std::vector<PixelFlow> flows = track.graph.flows;
    for (PixelFlow &flow : flows) {
        const Point was = track.region.fine.toParent(
            Point{static_cast<float>(flow.x) + 0.5F, static_cast<float>(flow.y) + 0.5F});
        const Point near = frame.view.fromParent(was);
        const Point back =
            frame.motion.measured.at(std::clamp(whole(near.x), 0, frame.view.size.width - 1),
                                     std::clamp(whole(near.y), 0, frame.view.size.height - 1));
        const Point is = to.fromParent(was - back * frame.view.step);
        flow.x = whole(is.x);
        flow.y = whole(is.y);
    }
    return flows;
}

} // namespace

PlaneF EnergyModel::coarseLogits(const FrameContext &frame, const TrackState &track) const
{
    UnaryAccumulator unary(frame.view, PlaneF(frame.view.size, 0), unaryWeights);
    unary.addParallel(1 + static_cast<int>(cues.size()), [&](int index, UnaryAccumulator &part) {
        if (index == 0)
            carryEnergy(frame, track, part);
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
    const PlaneF enlarged = resampleRoi(logits, frame.view, detail.view, 0);
    UnaryAccumulator unary(detail.view, enlarged, unaryWeights);
    unary.add("prior.detail", 1.0F);
    parallelInvoke(
        [&] {
            for (Cue *cue : cues)
                cue->refine(detail, unary);
        },
        [&] {
            EdgeWeights links = pairwiseWeights(detail.picture);
            graph.capacityRight = std::move(links.right);
            graph.capacityDown = std::move(links.down);
            graph.flows = carryFlows(frame, track, detail.view);
        });
    favourRim(detail, enlarged, unary);
    graph.unary = std::move(unary).logits();
    return graph;
}

} // namespace mrf
