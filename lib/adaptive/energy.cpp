// SPDX-License-Identifier: MIT

#include "adaptive/energy.h"

#include "image/arithmetic.h"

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
constexpr float kScantTrust = 0.1F;

// An edge costs kSmoothness * (kLeastEdge + exp(-contrast / kEdgeKernel)).
constexpr float kSmoothness = 0.9F;
constexpr float kLeastEdge = 0.15F;
constexpr float kEdgeKernel = 15;

Links contrastWithMotion(const Observation &now)
{
    const Flow &flow = now.motion.measured;
    const auto towards = [&](int dx, int dy) {
        return length(flow.x - neighbour(flow.x, dx, dy), flow.y - neighbour(flow.y, dx, dy));
    };
    Links contrast = contrastOf(now.picture);
    addScaled(contrast.right, towards(1, 0), kFlowContrast);
    addScaled(contrast.down, towards(0, 1), kFlowContrast);
    return contrast;
}

void carryEnergy(const Observation &now, const Trail &trail, Evidence &evidence)
{
    const Field last = reframe(trail.graph.unary, trail.window.fine, trail.window.coarse, 0);
    const Field energy = now.carry(squash(last, kCertain), -1);
    const Field trusted = energy * now.trust;
    const PermeabilityFilter filter(contrastWithMotion(now), kCarryKernel, kCarryReach);
    evidence.add("carried.energy", energy);
    evidence.add("carried.trusted", trusted);
    evidence.add("carried.filtered", filter(trusted) / (filter(now.trust) + kScantTrust));
}

/// How much more each pixel's keenest neighbour is believed to be subject than it is itself.
Field rimOf(const Field &odds)
{
    const Field belief = squash(odds, kCertain);
    return max(max(neighbour(belief, 1, 0), neighbour(belief, -1, 0)),
               max(neighbour(belief, 0, 1), neighbour(belief, 0, -1))) -
           belief;
}

} // namespace

Field EnergyModel::coarseOdds(const Observation &now, const Trail &trail) const
{

    Evidence evidence(now.view, Field(now.view.size, 0), weighing);
    carryEnergy(now, trail, evidence);
    evidence.add("prior.subject", 1.0F);
    for (Cue *cue : cues)
        cue->weigh(now, evidence);

    return evidence.logOdds();
}

GridGraph EnergyModel::fineGraph(const Observation &now, const Sight &detail, const Field &odds,
                                 const Trail &trail) const
{
    const auto enlarged = [&](const Field &field) {
        return reframe(field, now.view, detail.view, 0);
    };
    Links contrast = contrastOf(detail.picture);
    Evidence evidence(detail.view, enlarged(odds), weighing);
    evidence.add("prior.detail", 1.0F);
    // Without a plate to measure it by, a blurred outline is mostly taken for background.
    const Field rim = rimOf(evidence.logOdds()) / detail.view.step;
    evidence.add("prior.rim", detail.room.empty() ? rim : rim * (1.0F - detail.room.trust));
    for (Cue *cue : cues)
        cue->refine(detail, evidence);

    const float ratio = now.view.step / detail.view.step;
    const Warp warp(
        {enlarged(now.motion.measured.x * ratio), enlarged(now.motion.measured.y * ratio)});
    const auto carried = [&](const Field &flows) {
        return flows.empty() ? Field(detail.view.size, 0)
                             : warp(reframe(flows, trail.window.fine, detail.view, 0));
    };
    const auto capacity = [](Field link) {
        return (decay(std::move(link), kEdgeKernel) + kLeastEdge) * kSmoothness;
    };
    return {evidence.logOdds(), capacity(std::move(contrast.right)),
            capacity(std::move(contrast.down)), carried(trail.graph.flowRight),
            carried(trail.graph.flowDown)};
}

} // namespace mrf
