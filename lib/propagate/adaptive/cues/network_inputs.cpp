// SPDX-License-Identifier: MIT

#include "propagate/adaptive/cues/network_inputs.h"

#include <stdexcept>

#include "image/arithmetic.h"

namespace mrf {

void NetworkInputs::set(std::string_view name, PlaneF term)
{
    const auto found = std::ranges::find(names_, name);
    if (found == names_.end())
        throw std::logic_error("no cue declares the term " + std::string(name));
    planes_[found - names_.begin()] = clampAbs(std::move(term), kLimit);
}

std::vector<float> NetworkInputs::meansUnder(const PlaneF &mask) const
{
    const float area = sum(mask) + 1;
    std::vector<float> means;
    means.reserve(planes_.size());
    for (const PlaneF &plane : planes_)
        means.push_back(plane.empty() ? 0 : dot(plane, mask) / area);
    return means;
}

std::vector<PlaneF> NetworkInputs::take(Size size) &&
{
    for (PlaneF &plane : planes_)
        if (plane.empty())
            plane = PlaneF(size, 0);
    return std::move(planes_);
}

} // namespace mrf
