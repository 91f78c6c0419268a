// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <optional>

#include "detect/model/onnx_input.h"
#include "network/mobile_layers.h"

namespace mrf {

/// Runs the person model, and any ONNX graph that is built like it, several times as fast as OpenCV
/// does. Such a graph starts with a convolution of the image, and has MobileNetV3's layers. It ends
/// with a transposed convolution to one channel, and perhaps a sigmoid.
class MobileNetwork {
public:
    /// For images of one size. Returns nothing for any other kind of graph, valid or not.
    static std::optional<MobileNetwork> of(const OnnxGraph &graph, Size size);

    PlaneF operator()(const Image3F &image) const;

private:
    class Builder;

    /// Step `i` computes map `i + 1`. Map 0 is the result of the first convolution.
    struct Step {
        size_t first;
        size_t second; // the same again for a step with one input
        std::function<FeatureMap(const FeatureMap &, const FeatureMap &)> run;
    };

    MobileConvolution stem_;
    std::vector<Step> steps_;
    std::vector<size_t> lastUse_; // the step after which each map can be freed
    bool endsInSigmoid_ = false;
};

} // namespace mrf
