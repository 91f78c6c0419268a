// SPDX-License-Identifier: MIT

#include "cues/class_model.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// The density that every bin is granted, so that one never seen proves little.
constexpr float kRareDensity = 2e-4F;
constexpr float kMostOdds = 6;
// With more pixels than this, every other row and column is sample enough.
constexpr float kDenselyCounted = 4000;

} // namespace

Field densityOf(const Bins &bins, const Field &weights)
{
    return normalised(blurBins(countBins(bins, weights, sum(weights) > kDenselyCounted ? 2 : 1)));
}

ClassModel ClassModel::of(const Bins &bins, const Field &subject, const Field &background)
{
    return {densityOf(bins, subject), densityOf(bins, background)};
}

void ClassModel::blend(const ClassModel &other, float share)
{
    subject = fadeTo(std::move(subject), other.subject, share);
    background = fadeTo(std::move(background), other.background, share);
}

Field ClassModel::logOdds(const Bins &bins) const
{
    return lookUp(limit(logRatio(subject + kRareDensity, background + kRareDensity), kMostOdds),
                  bins);
}

} // namespace mrf
