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
    std::vector<ConvolutionShape> shapes{{1, inputs, kWidths[0]}};
    for (size_t level = 1; level < kWidths.size(); ++level) {
        shapes.push_back({3, kWidths[level - 1], kWidths[level], 2});
        shapes.push_back({3, kWidths[level], kWidths[level]});
    }
    for (size_t level = kWidths.size() - 2; level > 0; --level)
        shapes.push_back({3, kWidths[level], kWidths[level - 1]});
    shapes.insert(shapes.end(),
                  {{3, kWidths[0], 1}, {1, kWidths[0], kWidths[0]}, {3, kWidths[0], 1}});

    int count = inputs + 1;
    for (const ConvolutionShape &shape : shapes)
        count += shape.weightCount();
    if (count != std::ssize(weights))
        throw std::logic_error("the network's weights do not fit its layers");
    for (const ConvolutionShape &shape : shapes) {
        layers_.emplace_back(shape, weights.data());
        weights = weights.subspan(shape.weightCount());
    }
    linear_.assign(weights.begin(), weights.end());
}

UNet::Outputs UNet::operator()(std::span<const PlaneF> inputs) const
{
    auto layer = layers_.begin();
    std::array<Tensor, kWidths.size()> levels;
    levels[0] = convolve(inputs, *layer++);
    for (size_t level = 1; level < levels.size(); ++level) {
        const Tensor halved = convolve(levels[level - 1], *layer++);
        levels[level] = convolve(halved, *layer++);
    }
    const auto merge = [&](size_t level) {
        addUpsampled(std::exchange(levels[level + 1], {}), levels[level]);
        levels[level] = convolve(levels[level], *layer++);
    };
    for (size_t level = levels.size() - 2; level > 0; --level)
        merge(level);
    PlaneF half = convolveToPlane(levels[1], *layer++);
    merge(0);
    PlaneF full = convolveToPlane(levels[0], *layer);
    for (size_t i = 0; i < inputs.size(); ++i)
        addScaled(full, inputs[i], linear_[i]);
    return {std::move(full) + linear_.back(), std::move(half)};
}

} // namespace mrf
