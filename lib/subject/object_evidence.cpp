// SPDX-License-Identifier: MIT

#include "subject/object_evidence.h"

#include "base/ramp.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Of the IoU that the model expects of its mask.
constexpr Ramp kTrust{0.3F, 0.7F};
// Masks that share less of the smaller one are of two objects, unless the tracker has only a part.
constexpr float kMinOverlap = 0.2F;
constexpr float kMinRelativeArea = 0.5F;
// A trusted answer outweighs the network, except close to its own boundary.
constexpr float kGain = 5;
constexpr float kMaxLogit = 22;
constexpr float kSliverRadius = 1.5F;

} // namespace

float trustIn(const ObjectMask &answer)
{
    return answer.presence > 0 ? kTrust(answer.quality) : 0;
}

bool contradicts(const ObjectMask &answer, const PlaneF &labels)
{
    const PlaneF mask = greater(answer.logits, 0.0F);
    const float own = sum(labels);
    return own > kMinRelativeArea * sum(mask) &&
           dot(mask, labels) < kMinOverlap * std::min(own, sum(mask));
}

PlaneF evidenceOf(const ObjectMask &answer, float trust)
{
    return clampAbs(answer.logits * kGain, kMaxLogit) * trust;
}

PlaneF lateEvidenceOf(const ObjectMask &answer, float trust, const PlaneF &labels)
{
    const PlaneF differs = absDifference(greater(answer.logits, 0.0F), labels);
    const PlaneF wide = greater(exponentialBlur(differs, kSliverRadius), 0.5F);
    return evidenceOf(answer, trust) * differs * wide;
}

} // namespace mrf
