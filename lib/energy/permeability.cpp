// SPDX-License-Identifier: MIT

#include "energy/permeability.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {

Links contrastOf(const Picture &picture)
{
    return {colourStepRight(picture), colourStepDown(picture)};
}

PermeabilityFilter::PermeabilityFilter(const Links &permeability)
    : acrossTransposed_(transpose(permeability.right)), down_(permeability.down)
{
}

PermeabilityFilter::PermeabilityFilter(const Links &contrast, float kernel, float reach)
    : acrossTransposed_(transpose(decay(contrast.right + kernel / reach, kernel))),
      down_(decay(contrast.down + kernel / reach, kernel))
{
}

Field PermeabilityFilter::operator()(const Field &field) const
{
    const auto across = [this](const Field &in) {
        return transpose(sweepColumns(transpose(in), acrossTransposed_));
    };
    return sweepColumns(across(field), down_) + across(sweepColumns(field, down_));
}

} // namespace mrf
