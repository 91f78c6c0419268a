// SPDX-License-Identifier: MIT

#include "cues/evidence.h"

#include "image/arithmetic.h"
#include "parallel/team.h"

namespace mrf {

Evidence::Evidence(const Viewport &view, Field logOdds, const Weighing &weighing)
    : weighing_(weighing), size_(view.size), logOdds_(std::move(logOdds))
{
    if (weighing_.observer)
        weighing_.observer->begin(view, logOdds_);
}

void Evidence::add(std::string_view name, const Field &term)
{
    if (weighing_.observer)
        weighing_.observer->observe(name, term);
    if (logOdds_.empty())
        logOdds_ = term * weightOf(name);
    else
        addScaled(logOdds_, term, weightOf(name));
}

void Evidence::add(std::string_view name, float everywhere)
{
    if (weighing_.observer)
        weighing_.observer->observe(name, Field(size_, everywhere));
    bias_ += everywhere * weightOf(name);
}

void Evidence::add(std::string_view name, const Field &term, const Field &where)
{
    if (weighing_.observer || logOdds_.empty())
        add(name, term * where);
    else
        addProduct(logOdds_, term, where, weightOf(name));
}

void Evidence::hear(int count, const std::function<void(int, Evidence &)> &witness)
{
    std::vector parts(count, Evidence(size_, weighing_));
    inParallel(count, [&](int index) { witness(index, parts[index]); });
    for (const Evidence &part : parts) {
        if (!part.logOdds_.empty())
            logOdds_ = std::move(logOdds_) + part.logOdds_;
        bias_ += part.bias_;
    }
}

Field Evidence::logOdds() &&
{
    return std::move(logOdds_) + bias_;
}

float Evidence::weightOf(std::string_view name) const
{
    const auto found = weighing_.weights.find(name);
    return found == weighing_.weights.end() ? 0 : found->second;
}

} // namespace mrf
