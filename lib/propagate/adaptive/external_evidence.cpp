// SPDX-License-Identifier: MIT

#include "propagate/adaptive/external_evidence.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/filters.h"
#include "propagate/adaptive/track_state.h"

namespace mrf {
namespace {

constexpr float kClearLogit = 4;
constexpr float kDecaySeconds = 0.2F;

} // namespace

void ExternalEvidence::set(PlaneF logits)
{
    logits_ = std::move(logits);
    box_ = boundingBox(greater(logits_, kClearLogit));
}

PlaneF ExternalEvidence::subjectIn(const Roi &view) const
{
    return greater(cropResize(logits_, view), kClearLogit);
}

PlaneF ExternalEvidence::correctDistractors(const Roi &view, const PlaneF &logits,
                                            PlaneF distractors) const
{
    const PlaneF taken = greater(logits, 0.0F) * greater(0.0F, cropResize(logits_, view) + logits);
    return max(std::move(distractors) * (1.0F - subjectIn(view)),
               greater(blur3x3(taken), kWellInside));
}

PlaneF ExternalEvidence::detail(const SearchRegion &region) const
{
    const auto &[fine, coarse] = region;
    return cropResize(logits_, fine) - resampleRoi(cropResize(logits_, coarse), coarse, fine, 0);
}

void ExternalEvidence::addUnaries(const FrameContext &frame, PlaneF &logits)
{
    if (!isFresh())
        return overruled_.addUnaries(frame, logits);
    const PlaneF added = cropResize(logits_, frame.view);
    const PlaneF change = greater(logits + added, 0.0F) - greater(logits, 0.0F);
    overruled_ = Corrections(kDecaySeconds);
    overruled_.add(frame.view, added * change * change / Corrections::kLogit);
    logits = std::move(logits) + added;
}

} // namespace mrf
