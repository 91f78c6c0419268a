// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "matte/colour_line.h"
#include "network/sparse_network.h"
#include "network/weights.h"

namespace mrf {

/// For the labels of each frame, and for a hard seed. See docs/training.md.
NetworkWeights edgeWeights();
NetworkWeights seedEdgeWeights();

/// What a MattingNetwork sees. All planes are packed on a band.
struct MattingInputs {
    Image3F colours;
    std::vector<PlaneF> features;
    std::vector<ColourLine> lines;

    /// Adds the two colour lines of `local`, and five features that describe them.
    void addLines(const LocalColours &local);
};

/// Alpha as a linear function of colour around each pixel of a band, as in the guided filter (He,
/// Sun and Tang, 2010), so that it can be upsampled to an image with more detail.
struct LinearAlpha {
    /// Where `value` is this far from 0, the pixel is certain: its slope is 0, and its rate 1.
    static constexpr float kCertain = 1.1F;

    PlaneF value;  // alpha - 0.5 at the pixel's own colour, before it is clamped
    Image3F slope; // per level of Y, U and V
    PlaneF rate;   // how far the last frame's alpha moves towards this
};

/// Predicts an offset, the rate of temporal smoothing, and gains for each line's position and
/// slope. tools/train/matting_loss.py combines them in the same way.
class MattingNetwork {
public:
    /// Training records the inputs through this.
    using Observer = std::function<void(const ActivePixels &, const MattingInputs &)>;

    explicit MattingNetwork(const NetworkWeights &weights, Observer observer = {})
        : network_(weights.values), observer_(std::move(observer))
    {
    }

    LinearAlpha operator()(const ActivePixels &band, const MattingInputs &inputs) const;

private:
    SparseNetwork network_;
    Observer observer_;
};

} // namespace mrf
