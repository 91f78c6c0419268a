// SPDX-License-Identifier: MIT

#include "propagate/adaptive/adaptive_propagator.h"

#include "base/thread_pool.h"

namespace mrf {

void AdaptivePropagator::init(const Image3U8 &working, const PlaneF &mask)
{
    stream_.init(working, mask);
    subject_.init(mask);
}

void AdaptivePropagator::initFromEstimate(const Image3U8 &working, const PlaneF &mask)
{
    init(working, mask);
    subject_.distrustSeed();
}

void AdaptivePropagator::correct(const Image3U8 &working, const PlaneF &mask, const PlaneF &strokes)
{
    stream_.init(working, mask);
    subject_.correct(mask, strokes);
}

bool AdaptivePropagator::guide(const PlaneF &probability)
{
    subject_.guide(probability);
    return true;
}

void AdaptivePropagator::propagate(const Image3U8 &working, float seconds)
{
    if (!subject_.hasModel())
        return;
    stream_.advance(working, subject_.track(), seconds);
    subject_.propagate(seconds);
}

void AdaptivePropagator::update()
{
    if (!subject_.hasModel())
        return;
    const FgBgHistogram colours = subject_.colours();
    parallelInvoke(
        [&] { stream_.updateBackground(subject_.track(), colours, preset_.plateBandPixels); },
        [&] { subject_.update(); });
}

} // namespace mrf
