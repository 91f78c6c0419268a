// SPDX-License-Identifier: MIT

#include "network/unet.h"

#include <stdexcept>

#include "image/arithmetic.h"

namespace mrf {
namespace {

// Channels at each level, from the finest.
constexpr std::array kWidths{16, 16, 32, 48, 48};

} // namespace

UNet::UNet(int inputs, std::span<const float> weights)
{
    layers_.push_back({1, inputs, kWidths[0]});
    for (size_t level = 1; level < kWidths.size(); ++level) {
        layers_.push_back({3, kWidths[level - 1], kWidths[level], 2});
        layers_.push_back({3, kWidths[level], kWidths[level]});
    }
    for (size_t level = kWidths.size() - 2; level > 0; --level)
        layers_.push_back({3, kWidths[level], kWidths[level - 1]});
    layers_.insert(layers_.end(),
                   {{1, kWidths[0], kWidths[0]}, {3, kWidths[0], 1}, {1, inputs, 1}});

    size_t used = 0;
    for (Convolution &layer : layers_) {
        layer.weights = weights.data() + std::min(used, weights.size());
        used += layer.weightCount();
    }
    if (used != weights.size())
        throw std::logic_error("the network's weights do not fit its layers");
}

PlaneF UNet::operator()(std::span<const PlaneF> inputs) const
{
    auto layer = layers_.begin();
    std::array<Tensor, kWidths.size()> levels;
    levels[0] = convolve(inputs, *layer++);
    for (size_t level = 1; level < levels.size(); ++level) {
        const Tensor halved = convolve(levels[level - 1], *layer++);
        levels[level] = convolve(halved, *layer++);
    }
    for (size_t level = levels.size() - 1; level > 0; --level) {
        addUpsampled(std::exchange(levels[level], {}), levels[level - 1]);
        levels[level - 1] = convolve(levels[level - 1], *layer++);
    }
    PlaneF output = convolveToPlane(levels[0], *layer++);
    for (size_t i = 0; i < inputs.size(); ++i)
        addScaled(output, inputs[i], layer->weights[i]);
    return std::move(output) + layer->weights[inputs.size()];
}

} // namespace mrf
