// SPDX-License-Identifier: MIT

#include "image/fg_bg_histogram.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// Added to every bin (additive smoothing), so that an unobserved colour is only weak evidence.
constexpr float kDensityFloor = 2e-4F;
constexpr float kMaxLogit = 6;
// With more pixels than this, only every other row and column is counted.
constexpr float kSubsampleAbove = 4000;

} // namespace

PlaneF densityOf(const Bins &bins, const PlaneF &weights)
{
    return normalised(blurBins(countBins(bins, weights, sum(weights) > kSubsampleAbove ? 2 : 1)));
}

FgBgHistogram FgBgHistogram::of(const Bins &bins, const PlaneF &subject, const PlaneF &background)
{
    return {densityOf(bins, subject), densityOf(bins, background)};
}

void FgBgHistogram::blend(const FgBgHistogram &other, float fraction)
{
    subject = fadeTo(std::move(subject), other.subject, fraction);
    background = fadeTo(std::move(background), other.background, fraction);
}

PlaneF FgBgHistogram::logits(const Bins &bins) const
{
    return lookUp(
        clampAbs(logRatio(subject + kDensityFloor, background + kDensityFloor), kMaxLogit), bins);
}

} // namespace mrf
