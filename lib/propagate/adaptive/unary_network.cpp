// SPDX-License-Identifier: MIT

#include "propagate/adaptive/unary_network.h"

#include <stdexcept>

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/warp.h"
#include "network/mobile_layers.h"

namespace mrf {
namespace {

UNet networkFor(std::span<const std::string> terms, const NetworkWeights &weights)
{
    if (const std::string declared = joinTerms(terms); declared != weights.terms)
        throw std::logic_error("the cues declare the terms " + declared +
                               ", but the weights are for " + std::string(weights.terms));
    return {static_cast<int>(terms.size()), weights.values};
}

} // namespace

UnaryNetwork::UnaryNetwork(std::vector<std::string> terms, const UnaryWeights &weights,
                           Observer observer)
    : terms_(std::move(terms)), general_(networkFor(terms_, weights.general)),
      caller_(networkFor(terms_, weights.caller)), observer_(std::move(observer))
{
}

UnaryNetwork::Result UnaryNetwork::operator()(NetworkInputs inputs, const Roi &view, bool isCaller,
                                              bool alsoMirrored) const
{
    const UNet &network = isCaller ? caller_ : general_;
    std::vector<PlaneF> planes = std::move(inputs).take(view.size);
    if (observer_)
        observer_(view, planes);
    auto [logits, distractors] = network(planes);
    if (alsoMirrored) {
        std::ranges::for_each(planes, mirror<float>);
        PlaneF second = network(planes).full;
        mirror(second);
        logits = (std::move(logits) + second) * 0.5F;
    }
    const Roi halved{view.left, view.top, 2 * view.step, distractors.size()};
    return {std::move(logits), resampleRoi(sigmoid(distractors), halved, view, 0)};
}

std::string joinTerms(std::span<const std::string> terms)
{
    std::string joined;
    for (const std::string &term : terms)
        joined += (joined.empty() ? "" : " ") + term;
    return joined;
}

} // namespace mrf
