// SPDX-License-Identifier: MIT

#include "adaptive/energy.h"

#include "cues/class_model.h"
#include "cues/nearest_colour.h"
#include "cues/neighbour_cue.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Log odds beyond about this count as certain.
constexpr float kCertain = 3;
constexpr float kWideKernel = 25;
constexpr float kWideReach = 30;
// An edge costs kSmoothness * (kLeastEdge + exp(-contrast / kEdgeKernel)).
constexpr float kSmoothness = 1.5F;
constexpr float kLeastEdge = 0.15F;
constexpr float kEdgeKernel = 15;
constexpr float kFineKernel = 20;
constexpr float kFineReach = 3;

} // namespace

void carryEnergy(const Observation &now, const PermeabilityFilter &filter, const Field &unary,
                 Evidence &evidence)
{
    const Field energy = now.carry(squash(unary, kCertain), -1);
    const Field trusted = energy * now.trust;
    evidence.add("carried.energy", energy);
    evidence.add("carried.bias", Field(now.view.size, 1));
    evidence.add("carried.trusted", trusted);
    evidence.add("carried.filtered", filter(trusted) / (filter(now.trust) + 0.1F));
    evidence.add("carried.label", (now.expected * 2.0F - 1.0F) * now.trust);
    evidence.add("carried.trust", now.trust);
}

void shareEvidence(const Observation &now, const PermeabilityFilter &filter, const Field &logOdds,
                   Evidence &shared)
{
    const Field ones(now.view.size, 1);
    const Field belief = squash(logOdds, kCertain);
    const PermeabilityFilter wide(now.contrast, kWideKernel, kWideReach);
    shared.add("shared.bias", ones);
    shared.add("shared.own", logOdds);
    shared.add("shared.smooth", smooth(belief));
    shared.add("shared.near", filter(belief) / filter(ones));
    shared.add("shared.wide", wide(belief) / wide(ones));
    shared.add("shared.spread", spread(belief, 4));
}

GridGraph refineGraph(const Observation &now, const Sight &detail, const Field &odds,
                      const Trail &trail, Evidence &fine)
{
    const auto enlarged = [&](const Field &field) {
        return reframe(field, now.view, detail.view, 0);
    };
    const float ratio = now.view.step / detail.view.step;
    const Warp warp(
        {enlarged(now.motion.measured.x * ratio), enlarged(now.motion.measured.y * ratio)});
    const auto carry = [&](const Field &field, float outside) {
        return field.empty() ? Field(detail.view.size, outside)
                             : warp(reframe(field, trail.window.fine, detail.view, outside));
    };
    const Field ones(detail.view.size, 1);
    const Field coarse = enlarged(odds);
    const Field belief = squash(coarse, kCertain);
    const Links contrast = contrastOf(detail.picture);
    const Field carried = carry(squash(trail.graph.unary, kCertain), -1);
    fine.add("fine.coarse", coarse);
    fine.add("fine.carried", (carried - smooth(smooth(carried))) * enlarged(now.trust));
    const PermeabilityFilter filter(contrast, kFineKernel, kFineReach);
    fine.add("fine.filtered", filter(belief) / filter(ones) - belief);
    if (!detail.room.trust.empty())
        fine.add("fine.roomCoarse", belief * detail.room.trust);

    const auto capacity = [](const Field &link) {
        return (decay(link, kEdgeKernel) + kLeastEdge) * kSmoothness;
    };
    return {{},
            capacity(contrast.right),
            capacity(contrast.down),
            carry(trail.graph.flowRight, 0),
            carry(trail.graph.flowDown, 0)};
}

} // namespace mrf
