// SPDX-License-Identifier: MIT

#include "mrf/permeability.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {

EdgeWeights contrastOf(const Image3F &image)
{
    return {colourStepRight(image), colourStepDown(image)};
}

PermeabilityFilter::PermeabilityFilter(const EdgeWeights &permeability)
    : acrossTransposed_(transpose(permeability.right)), down_(permeability.down)
{
}

PermeabilityFilter::PermeabilityFilter(const EdgeWeights &contrast, float scale, float radius)
    : acrossTransposed_(transpose(expNeg(contrast.right + scale / radius, scale))),
      down_(expNeg(contrast.down + scale / radius, scale))
{
}

PlaneF PermeabilityFilter::operator()(const PlaneF &plane) const
{
    const auto across = [this](const PlaneF &in) {
        return transpose(recursiveFilterY(transpose(in), acrossTransposed_));
    };
    return recursiveFilterY(across(plane), down_) + across(recursiveFilterY(plane, down_));
}

} // namespace mrf
