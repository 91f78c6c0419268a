// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/plane.h"

// The layers of a MobileNetV3 segmentation network (Howard and others, 2019), in 32-bit floats.

namespace mrf {

struct FeatureMap {
    /// The samples start undefined.
    FeatureMap(Size pixels, int channels) : size(pixels), samples({channels, pixels.area()}) {}
    FeatureMap(Size pixels, PlaneF values) : size(pixels), samples(std::move(values)) {}
    FeatureMap() = default;

    int channels() const { return samples.width(); }

    Size size;
    PlaneF samples; // a row of channels for each pixel, in raster order
};

enum class Activation { None, Relu, HardSwish };

struct MobileConvolution {
    int side = 1;
    int stride = 1;
    Box padding; // the zeros that are added at each side
    /// A row of outputs for each of [input][row][column], and then one of biases. A depthwise
    /// kernel has only one input.
    PlaneF weights;
    Activation activation = Activation::None;

    Size outputSize(Size input) const
    {
        return {(input.width + padding.left + padding.right - side) / stride + 1,
                (input.height + padding.top + padding.bottom - side) / stride + 1};
    }
};

/// A dense convolution of an image.
FeatureMap convolveImage(std::span<const PlaneF> image, const MobileConvolution &layer);

FeatureMap convolvePointwise(const FeatureMap &input, const MobileConvolution &layer);
FeatureMap convolveDepthwise(const FeatureMap &input, const MobileConvolution &layer);

/// The mean of each channel, as a map of one pixel.
FeatureMap globalAverage(const FeatureMap &input);

/// Multiplies each channel by its value in a map of one pixel.
FeatureMap scaleChannels(const FeatureMap &input, const FeatureMap &factors);

/// Bilinear, with the border replicated.
FeatureMap doubleSize(const FeatureMap &input);

/// Turns four channels into blocks of two by two pixels.
PlaneF depthToSpace(const FeatureMap &input);

PlaneF sigmoid(const PlaneF &logits);

} // namespace mrf
