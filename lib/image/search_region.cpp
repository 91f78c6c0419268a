// SPDX-License-Identifier: MIT

#include "image/search_region.h"

#include <array>

namespace mrf {
namespace {

constexpr std::array kSteps{1.0F, 1.5F, 2.0F, 3.0F, 4.0F};
// Every change of step blurs the propagated state, so a finer step must fit with this margin.
constexpr float kRefineBelow = 0.8F;
// The margin, in working pixels and as a fraction of the subject's size, samples the background's
// colours and motion, and allows for a fast-moving limb.
constexpr float kMinMargin = 20;
constexpr float kMarginFraction = 0.18F;
constexpr float kTravelMargin = 1.5F;

} // namespace

SearchRegion chooseSearchRegion(const Box &subject, float travel, Size working,
                                const SearchBudget &budget, const SearchRegion &last)
{
    const float extent = std::sqrt(static_cast<float>(subject.size().area()));
    const auto withContext = [&](float context) {
        const float margin = kMinMargin + context + budget.hidden + kTravelMargin * travel;
        return subject.grown(static_cast<int>(margin)).within(Box::of(working));
    };
    // The steps are chosen for the full context, so that less of it always saves time.
    const auto area = static_cast<float>(withContext(kMarginFraction * extent).size().area());

    const auto fits = [&](float step, float lastStep, float pixels) {
        return area <= pixels * step * step * (step < lastStep ? kRefineBelow : 1);
    };
    const float step = *std::find_if(kSteps.begin(), kSteps.end() - 1, [&](float candidate) {
        return fits(candidate, last.fine.step, budget.fine);
    });
    const int ratio = fits(1, last.coarse.step, budget.singleScale) ? 1 : 2;
    const Box box =
        withContext(std::min(kMarginFraction * extent, step > 1 ? budget.context : INFINITY));
    const auto grid = static_cast<int>(step * static_cast<float>(ratio));
    const int left = box.left / grid * grid;
    const int top = box.top / grid * grid;
    const Size size =
        Roi::covering({box.right - left, box.bottom - top}, static_cast<float>(grid)).size;
    return {{left, top, step, {size.width * ratio, size.height * ratio}},
            {left, top, static_cast<float>(grid), size}};
}

} // namespace mrf
