// SPDX-License-Identifier: MIT

#include "seed/guide_schedule.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kMaskStep = 8;
// A first guess needs several maps to heal.
constexpr float kNewSeconds = 1;
// The change of the mask since the last run, as a fraction of its area.
constexpr float kStillChange = 0.06F;
constexpr float kFastChange = 0.25F;
constexpr float kOften = 0.5F;
constexpr float kRarely = 3;

} // namespace

void GuideSchedule::observe(const Segmentation &result, Size working, float seconds)
{
    if (result.labels.empty()) {
        *this = {};
        return;
    }
    age_ += seconds;
    latest_ = resampleRoi(result.labels, result.view, Roi::covering(working, kMaskStep), 0);
}

float GuideSchedule::intervalScale() const
{
    if (age_ < kNewSeconds || atLastRun_.size() != latest_.size())
        return kOften;
    const float change = sum(absDifference(latest_, atLastRun_)) / (sum(latest_) + 1);
    if (change > kFastChange)
        return kOften;
    return change < kStillChange ? kRarely : 1;
}

} // namespace mrf
