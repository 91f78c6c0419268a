// SPDX-License-Identifier: MIT

#include "mrf/permeability.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {

EdgeWeights contrastOf(const Image3F &picture)
{
    return {colourStepRight(picture), colourStepDown(picture)};
}

PermeabilityFilter::PermeabilityFilter(const EdgeWeights &permeability)
    : acrossTransposed_(transpose(permeability.right)), down_(permeability.down)
{
}

PermeabilityFilter::PermeabilityFilter(const EdgeWeights &contrast, float kernel, float reach)
    : acrossTransposed_(transpose(expNeg(contrast.right + kernel / reach, kernel))),
      down_(expNeg(contrast.down + kernel / reach, kernel))
{
}

PlaneF PermeabilityFilter::operator()(const PlaneF &field) const
{
    const auto across = [this](const PlaneF &in) {
        return transpose(recursiveFilterY(transpose(in), acrossTransposed_));
    };
    return recursiveFilterY(across(field), down_) + across(recursiveFilterY(field, down_));
}

} // namespace mrf
