// SPDX-License-Identifier: MIT

#include "adaptive/advice.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A pin outweighs all the cues at first, and outlasts their memory.
constexpr float kPinOdds = 16;
constexpr float kPinSeconds = 3;
// Advice comes off a pixel whose match is trusted less than this: it is another surface.
constexpr float kLeastTrust = 0.15F;
// After this many of its time constants, a layer is not worth carrying.
constexpr float kLifetimes = 3;

// An opinion is vague over this many pixels, and firm beyond this level once blurred by that.
constexpr float kOpinionBlur = 2;
constexpr float kFirm = 0.85F;
// Contradiction adds these log odds once in this time, and the first so many count for nothing.
constexpr float kDissentOdds = 4;
constexpr float kHearingSeconds = 0.25F;
constexpr float kDissentIgnored = 4;
constexpr float kMostDissent = 14;
constexpr float kDissentSeconds = 2;
// Segmenters drop limbs, so what stands before the plate is spared this share of their doubt.
constexpr float kPlateVeto = 0.8F;
// A stranger's colours tell on this many pixels round them, and this share of them vetoes advice.
constexpr float kStrangerRadius = 4;
constexpr float kStrange = 0.15F;

} // namespace

Field Advice::Layer::in(const Viewport &other) const
{
    return odds.empty() ? Field(other.size, 0) : reframe(odds, view, other, 0);
}

bool Advice::Layer::carry(const Observation &now, float fadeSeconds)
{
    age += now.seconds;
    if (age > kLifetimes * fadeSeconds)
        odds = {};
    if (odds.empty())
        return false;
    odds = now.warp(in(now.view)) * above(now.trust, kLeastTrust) *
           std::exp(-now.seconds / fadeSeconds);
    // The blurred fringe would otherwise end as slow denormal numbers.
    odds = odds * above(odds * odds, kNoWeight);
    view = now.view;
    return true;
}

void Advice::pin(const Viewport &view, const Field &change)
{
    pins_ = {view, pins_.in(view) * (1.0F - max(change, 0.0F - change)) + change * kPinOdds};
    dissent_ = {};
}

void Advice::hear(const Viewport &view, const Field &opinion, const Field &labels)
{
    const Field blurred = spread(opinion, kOpinionBlur);
    const Field missed = above(blurred, kFirm) * (1.0F - labels);
    const Field extra = above(1 - kFirm, blurred) * labels;
    const float say = dissent_.odds.empty() ? 1 : std::min(dissent_.age / kHearingSeconds, 1.0F);
    Field odds = dissent_.in(view);
    // What it now takes back is forgotten.
    odds = odds * above(odds * (opinion - 0.5F), 0.0F);
    addScaled(odds, missed - extra, say * kDissentOdds);
    dissent_ = {view, limit(std::move(odds), kMostDissent)};
}

Field Advice::insisted(const Viewport &view) const
{
    return above(dissent_.in(view), kDissentIgnored);
}

void Advice::weigh(const Observation &now, const Field &strangeness, Field &odds)
{
    if (dissent_.carry(now, kDissentSeconds)) {
        const Field firm = dissent_.odds - limit(dissent_.odds, kDissentIgnored);
        Field against = min(firm, 0.0F);
        if (!now.room.empty())
            against = against * (1.0F - now.room.occupied * kPlateVeto);
        odds = odds + against +
               max(firm, 0.0F) * above(kStrange, spread(strangeness, kStrangerRadius));
    }
    if (pins_.carry(now, kPinSeconds))
        odds = odds + pins_.odds;
}

} // namespace mrf
