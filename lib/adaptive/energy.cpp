// SPDX-License-Identifier: MIT

#include "adaptive/energy.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// Log odds are squashed about this before they are filtered, so that no pixel shouts.
constexpr float kCertain = 3;
// The colour distance that a difference in flow of one pixel counts as.
constexpr float kFlowContrast = 4;

// Each permeability filter's kernel, in colour distance, and reach, in pixels. The first carries
// the energy, the second shares evidence over whole surfaces, and the third snaps it to edges.
constexpr float kCarryKernel = 20;
constexpr float kCarryReach = 5;
constexpr float kShareKernel = 25;
constexpr float kShareReach = 30;
constexpr float kSnapKernel = 20;
constexpr float kSnapReach = 3;
// Where there is less trust than this to carry by, the energy fades.
constexpr float kScantTrust = 0.1F;

// An edge costs kSmoothness * (kLeastEdge + exp(-contrast / kEdgeKernel)).
constexpr float kSmoothness = 1.2F;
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

void carryEnergy(const Observation &now, const Links &contrast, const Trail &trail,
                 Evidence &evidence)
{
    const Field last = reframe(trail.graph.unary, trail.window.fine, trail.window.coarse, 0);
    const Field energy = now.carry(squash(last, kCertain), -1);
    const Field trusted = energy * now.trust;
    const PermeabilityFilter filter(contrast, kCarryKernel, kCarryReach);
    evidence.add("carried.energy", energy);
    evidence.add("carried.trusted", trusted);
    evidence.add("carried.filtered", filter(trusted) / (filter(now.trust) + kScantTrust));
}

/// How far the pixels that a filter joins to each one disagree with it.
Field dissent(const Field &odds, const PermeabilityFilter &filter)
{
    const Field belief = squash(odds, kCertain);
    return filter(belief) / filter(Field(odds.size(), 1)) - belief;
}

} // namespace

Field EnergyModel::coarseOdds(const Observation &now, const Trail &trail) const
{
    const Links contrast = contrastWithMotion(now);
    Evidence evidence(now.view, Field(now.view.size, 0), weighing);
    carryEnergy(now, contrast, trail, evidence);
    evidence.add("prior.subject", 1.0F);
    for (Cue *cue : cues)
        cue->weigh(now, evidence);

    Evidence shared(now.view, evidence.logOdds(), weighing);
    shared.add("shared.surface",
               dissent(evidence.logOdds(), {contrast, kShareKernel, kShareReach}));
    return shared.logOdds();
}

GridGraph EnergyModel::fineGraph(const Observation &now, const Sight &detail, const Field &odds,
                                 const Trail &trail) const
{
    const auto enlarged = [&](const Field &field) {
        return reframe(field, now.view, detail.view, 0);
    };
    Links contrast = contrastOf(detail.picture);
    Evidence evidence(detail.view, enlarged(odds), weighing);
    evidence.add("shared.edge", dissent(evidence.logOdds(), {contrast, kSnapKernel, kSnapReach}));
    evidence.add("prior.detail", 1.0F);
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
