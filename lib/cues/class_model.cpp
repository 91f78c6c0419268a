// SPDX-License-Identifier: MIT

#include "cues/class_model.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

// The density that every bin is granted, so that one never seen proves nothing.
constexpr float kRareDensity = 5e-5F;
constexpr float kMostOdds = 5;
// In a window larger than this, every other row and column is sample enough.
constexpr int kDenselyCounted = 20'000;

} // namespace

Field densityOf(const Bins &bins, const Field &weights)
{
    return normalised(
        blurBins(countBins(bins, weights, bins.size().area() > kDenselyCounted ? 2 : 1)));
}

ClassModel::ClassModel(const Bins &bins, const Field &subject, const Field &background)
    : subject_(densityOf(bins, subject)), background_(densityOf(bins, background))
{
}

void ClassModel::blend(const ClassModel &other, float share)
{
    if (empty()) {
        *this = other;
        return;
    }
    subject_ = fadeTo(std::move(subject_), other.subject_, share);
    background_ = fadeTo(std::move(background_), other.background_, share);
}

Field ClassModel::logOdds(const Bins &bins) const
{
    return lookUp(limit(logRatio(subject_ + kRareDensity, background_ + kRareDensity), kMostOdds),
                  bins);
}

} // namespace mrf
