// SPDX-License-Identifier: MIT

#include "propagate/adaptive/external_unary.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A correction outweighs all the cues at first, and decays more slowly than their models adapt.
constexpr float kCorrectionLogit = 16;
constexpr float kCorrectionSeconds = 3;
// The terms are cleared where the flow's confidence is below this, as it is another surface.
constexpr float kMinConfidence = 0.15F;
// A layer is dropped after this many of its time constants.
constexpr float kLifetimes = 3;

// A guide is blurred by its uncertainty in pixels, and then counts only beyond this probability.
constexpr float kGuideBlur = 2;
constexpr float kConfidentProbability = 0.85F;
// A contradiction adds this logit per interval, in seconds. The first part of the sum is ignored.
constexpr float kGuideEvidenceLogit = 4;
constexpr float kGuideInterval = 0.25F;
constexpr float kGuideEvidenceIgnored = 4;
constexpr float kMaxGuideEvidence = 14;
constexpr float kGuideEvidenceSeconds = 2;
// Segmenters drop limbs, so a guide's background term loses this fraction where the plate differs.
constexpr float kPlateDiscount = 0.8F;
// A guide's foreground term is ignored where the distractor score, blurred this far, exceeds this.
constexpr float kDistractorRadius = 4;
constexpr float kMaxDistractorScore = 0.15F;

} // namespace

PlaneF ExternalUnary::Layer::in(const Roi &other) const
{
    return logits.empty() ? PlaneF(other.size, 0) : resampleRoi(logits, view, other, 0);
}

bool ExternalUnary::Layer::advance(const FrameContext &frame, float decaySeconds)
{
    age += frame.seconds;
    if (age > kLifetimes * decaySeconds)
        logits = {};
    if (logits.empty())
        return false;
    logits = frame.warp(in(frame.view)) * greater(frame.flowConfidence, kMinConfidence) *
             std::exp(-frame.seconds / decaySeconds);
    // The blurred fringe would otherwise decay to denormal numbers, which are slow.
    logits = logits * greater(logits * logits, kNoWeight);
    view = frame.view;
    return true;
}

void ExternalUnary::addCorrection(const Roi &view, const PlaneF &change)
{
    corrections_ = {view, corrections_.in(view) * (1.0F - max(change, 0.0F - change)) +
                              change * kCorrectionLogit};
    guide_ = {};
}

void ExternalUnary::addGuide(const Roi &view, const PlaneF &probability, const PlaneF &labels)
{
    const PlaneF blurred = exponentialBlur(probability, kGuideBlur);
    const PlaneF missed = greater(blurred, kConfidentProbability) * (1.0F - labels);
    const PlaneF extra = greater(1 - kConfidentProbability, blurred) * labels;
    const float weight = guide_.logits.empty() ? 1 : std::min(guide_.age / kGuideInterval, 1.0F);
    PlaneF logits = guide_.in(view);
    // Drop the accumulated evidence wherever the new guide disagrees with it.
    logits = logits * greater(logits * (probability - 0.5F), 0.0F);
    addScaled(logits, missed - extra, weight * kGuideEvidenceLogit);
    guide_ = {view, clampAbs(std::move(logits), kMaxGuideEvidence)};
}

PlaneF ExternalUnary::guideForeground(const Roi &view) const
{
    return greater(guide_.in(view), kGuideEvidenceIgnored);
}

void ExternalUnary::addUnaries(const FrameContext &frame, const PlaneF &distractorScore,
                               PlaneF &logits)
{
    if (guide_.advance(frame, kGuideEvidenceSeconds)) {
        const PlaneF excess = guide_.logits - clampAbs(guide_.logits, kGuideEvidenceIgnored);
        PlaneF negative = min(excess, 0.0F);
        if (!frame.plate.empty())
            negative = negative * (1.0F - frame.plate.foreground * kPlateDiscount);
        logits = logits + negative +
                 max(excess, 0.0F) * greater(kMaxDistractorScore,
                                             exponentialBlur(distractorScore, kDistractorRadius));
    }
    if (corrections_.advance(frame, kCorrectionSeconds))
        logits = logits + corrections_.logits;
}

} // namespace mrf
