// SPDX-License-Identifier: MIT

#include "propagate/adaptive/corrections.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kDecaysInLifetime = 3;
// The terms are cleared where the flow's confidence is below this, as it is another surface.
constexpr float kMinConfidence = 0.15F;

} // namespace

PlaneF Corrections::logitsIn(const Roi &view) const
{
    return logits_.empty() ? PlaneF(view.size, 0) : resampleRoi(logits_, view_, view, 0);
}

void Corrections::add(const Roi &view, const PlaneF &change)
{
    logits_ = logitsIn(view) * (1.0F - max(change, 0.0F - change)) + change * kLogit;
    view_ = view;
    age_ = 0;
}

void Corrections::addUnaries(const FrameContext &frame, PlaneF &logits)
{
    age_ += frame.seconds;
    if (age_ > kDecaysInLifetime * decaySeconds_)
        logits_ = {};
    if (logits_.empty())
        return;
    logits_ = frame.warp(logitsIn(frame.view)) * greater(frame.flowConfidence, kMinConfidence) *
              std::exp(-frame.seconds / decaySeconds_);
    // The blurred fringe would otherwise decay to denormal numbers, which are slow.
    logits_ = logits_ * greater(logits_ * logits_, kNoWeight);
    view_ = frame.view;
    logits = logits + logits_;
}

} // namespace mrf
