// SPDX-License-Identifier: MIT

#pragma once

#include <map>
#include <optional>

#include "object/sam/layers.h"

namespace mrf::sam {

struct ImageFeatures {
    Matrix embedding; // at a sixteenth of the picture's size
    Matrix eighth;    // the finer levels, which only the decoder's last steps use
    Matrix quarter;
};

/// Hiera-T (Ryali and others, 2023), and the feature pyramid after it.
class ImageEncoder {
public:
    explicit ImageEncoder(const Weights &model);

    ImageFeatures operator()(const std::array<PlaneU8, 3> &rgb, Precision precision);

private:
    /// The first of a stage doubles the channels, and halves the grid by pooling its queries.
    class Layer {
    public:
        /// A `window` of 0 is the whole grid.
        Layer(const Weights &weights, int inputs, int outputs, int window);

        Matrix operator()(Matrix grid, Precision precision) const;

    private:
        Matrix attendInWindows(const Matrix &projected) const;

        int window_;
        LayerNorm attentionNorm_;
        Linear projectIn_; // queries, keys and values, side by side
        Linear projectOut_;
        std::optional<Linear> shortcut_;
        LayerNorm feedForwardNorm_;
        FeedForward feedForward_;
    };

    const Matrix &positions(int side);

    Convolution patches_;
    Matrix coarsePositions_; // a row for each channel
    Matrix windowPositions_;
    std::map<int, Matrix> positions_;
    std::array<std::vector<Layer>, 4> stages_;
    std::vector<Linear> laterals_;
    Linear toEighth_;
    Linear toQuarter_;
};

} // namespace mrf::sam
