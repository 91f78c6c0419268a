// SPDX-License-Identifier: MIT

#include "propagate/adaptive/external_unary.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// A pin outweighs all the cues at first, and outlasts their memory.
constexpr float kCorrectionLogit = 16;
constexpr float kCorrectionSeconds = 3;
// Advice comes off a pixel whose match is trusted less than this: it is another surface.
constexpr float kMinConfidence = 0.15F;
// After this many of its time constants, a layer is not worth carrying.
constexpr float kLifetimes = 3;

// An opinion is vague over this many pixels, and firm beyond this level once blurred by that.
constexpr float kGuideBlur = 2;
constexpr float kFirm = 0.85F;
// Contradiction adds these log odds once in this time, and the first so many count for nothing.
constexpr float kGuideEvidenceLogit = 4;
constexpr float kHearingSeconds = 0.25F;
constexpr float kGuideEvidenceIgnored = 4;
constexpr float kMaxGuideEvidence = 14;
constexpr float kGuideEvidenceSeconds = 2;
// Segmenters drop limbs, so what stands before the plate is spared this share of their doubt.
constexpr float kPlateVeto = 0.8F;
// A stranger's colours tell on this many pixels round them, and this share of them vetoes advice.
constexpr float kDistractorRadius = 4;
constexpr float kStrange = 0.15F;

} // namespace

PlaneF ExternalUnary::Layer::in(const Roi &other) const
{
    return logits.empty() ? PlaneF(other.size, 0) : resampleRoi(logits, view, other, 0);
}

bool ExternalUnary::Layer::carry(const FrameContext &frame, float fadeSeconds)
{
    age += frame.seconds;
    if (age > kLifetimes * fadeSeconds)
        logits = {};
    if (logits.empty())
        return false;
    logits = frame.warp(in(frame.view)) * greater(frame.flowConfidence, kMinConfidence) *
             std::exp(-frame.seconds / fadeSeconds);
    // The blurred fringe would otherwise end as slow denormal numbers.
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
    const PlaneF missed = greater(blurred, kFirm) * (1.0F - labels);
    const PlaneF extra = greater(1 - kFirm, blurred) * labels;
    const float say = guide_.logits.empty() ? 1 : std::min(guide_.age / kHearingSeconds, 1.0F);
    PlaneF logits = guide_.in(view);
    // What it now takes back is forgotten.
    logits = logits * greater(logits * (probability - 0.5F), 0.0F);
    addScaled(logits, missed - extra, say * kGuideEvidenceLogit);
    guide_ = {view, clampAbs(std::move(logits), kMaxGuideEvidence)};
}

PlaneF ExternalUnary::guideForeground(const Roi &view) const
{
    return greater(guide_.in(view), kGuideEvidenceIgnored);
}

void ExternalUnary::addUnaries(const FrameContext &frame, const PlaneF &distractorScore,
                               PlaneF &logits)
{
    if (guide_.carry(frame, kGuideEvidenceSeconds)) {
        const PlaneF firm = guide_.logits - clampAbs(guide_.logits, kGuideEvidenceIgnored);
        PlaneF against = min(firm, 0.0F);
        if (!frame.plate.empty())
            against = against * (1.0F - frame.plate.foreground * kPlateVeto);
        logits = logits + against +
                 max(firm, 0.0F) *
                     greater(kStrange, exponentialBlur(distractorScore, kDistractorRadius));
    }
    if (corrections_.carry(frame, kCorrectionSeconds))
        logits = logits + corrections_.logits;
}

} // namespace mrf
