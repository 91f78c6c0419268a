// SPDX-License-Identifier: MIT

#include "cues/evidence.h"

#include "image/arithmetic.h"

namespace mrf {

Evidence::Evidence(Size size, const Weights &weights, const TermObserver &observer)
    : weights_(weights), observer_(observer), logOdds_(size, 0)
{
}

void Evidence::add(std::string_view name, const Field &term)
{
    if (observer_)
        observer_(name, term);
    if (const auto weight = weights_.find(name); weight != weights_.end())
        addScaled(logOdds_, term, weight->second);
}

} // namespace mrf
