// SPDX-License-Identifier: MIT

#include "cues/evidence.h"

#include "image/arithmetic.h"

namespace mrf {

Evidence::Evidence(const Viewport &view, Field logOdds, const Weighing &weighing)
    : weighing_(weighing), logOdds_(std::move(logOdds))
{
    if (weighing_.observer)
        weighing_.observer->begin(view, logOdds_);
}

void Evidence::add(std::string_view name, const Field &term)
{
    if (weighing_.observer)
        weighing_.observer->observe(name, term);
    addScaled(logOdds_, term, weightOf(name));
}

void Evidence::add(std::string_view name, float everywhere)
{
    if (weighing_.observer)
        weighing_.observer->observe(name, Field(logOdds_.size(), everywhere));
    logOdds_ = std::move(logOdds_) + everywhere * weightOf(name);
}

float Evidence::weightOf(std::string_view name) const
{
    const auto found = weighing_.weights.find(name);
    return found == weighing_.weights.end() ? 0 : found->second;
}

} // namespace mrf
