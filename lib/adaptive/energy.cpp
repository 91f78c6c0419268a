// SPDX-License-Identifier: MIT

#include "adaptive/energy.h"

#include "energy/smoothness.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "parallel/team.h"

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

/// Without a plate to measure it by, a blurred outline is mostly taken for background. So a pixel
/// gains by how much more its keenest neighbour is believed to be subject than it is itself.
void favourRim(const Sight &detail, const Field &odds, Evidence &evidence)
{
    const Field rim = steepestRise(squash(odds, kCertain)) * (1 / detail.view.step);
    if (detail.room.empty())
        evidence.add("prior.rim", rim);
    else
        evidence.add("prior.rim", rim, 1.0F - detail.room.trust);
}

/// Moves the residual graph's flows with the pixels that they were on.
std::vector<PixelFlow> carryFlows(const Observation &now, const Trail &trail, const Viewport &to)
{
    const auto whole = [](float place) { return static_cast<int>(std::floor(place)); };
    std::vector<PixelFlow> flows = trail.graph.flows;
    for (PixelFlow &flow : flows) {
        const Point was = trail.window.fine.toScene(
            Point{static_cast<float>(flow.x) + 0.5F, static_cast<float>(flow.y) + 0.5F});
        const Point near = now.view.fromScene(was);
        const Point back =
            now.motion.measured.at(std::clamp(whole(near.x), 0, now.view.size.width - 1),
                                   std::clamp(whole(near.y), 0, now.view.size.height - 1));
        const Point is = to.fromScene(was - back * now.view.step);
        flow.x = whole(is.x);
        flow.y = whole(is.y);
    }
    return flows;
}

} // namespace

Field EnergyModel::coarseOdds(const Observation &now, const Trail &trail) const
{
    Evidence evidence(now.view, Field(now.view.size, 0), weighing);
    evidence.hear(1 + static_cast<int>(cues.size()), [&](int index, Evidence &part) {
        if (index == 0)
            carryEnergy(now, trail, part);
        else
            cues[index - 1]->weigh(now, part);
    });
    evidence.add("prior.subject", 1.0F);
    return std::move(evidence).logOdds();
}

GridGraph EnergyModel::fineGraph(const Observation &now, const Sight &detail, const Field &odds,
                                 const Trail &trail) const
{
    GridGraph graph;
    const Field enlarged = reframe(odds, now.view, detail.view, 0);
    Evidence evidence(detail.view, enlarged, weighing);
    evidence.add("prior.detail", 1.0F);
    together(
        [&] {
            for (Cue *cue : cues)
                cue->refine(detail, evidence);
        },
        [&] {
            Links links = smoothnessOf(detail.picture);
            graph.capacityRight = std::move(links.right);
            graph.capacityDown = std::move(links.down);
            graph.flows = carryFlows(now, trail, detail.view);
        });
    favourRim(detail, enlarged, evidence);
    graph.unary = std::move(evidence).logOdds();
    return graph;
}

} // namespace mrf
