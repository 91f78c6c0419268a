// SPDX-License-Identifier: MIT

#pragma once

#include "object/sam/layers.h"

namespace mrf::sam {

constexpr int kMemoryWidth = 64;

/// Fuses a frame's embedding with its mask, into what later frames attend to.
class MemoryEncoder {
public:
    explicit MemoryEncoder(const Weights &model);

    /// `mask` is a probability, at the picture's size.
    Matrix operator()(const Matrix &embedding, const PlaneF &mask, Precision precision) const;

private:
    struct Halving {
        Convolution convolution;
        LayerNorm norm;
    };

    /// A ConvNeXt block (Liu and others, 2022).
    class Fuser {
    public:
        explicit Fuser(const Weights &weights);
        Matrix operator()(Matrix grid, Precision precision) const;

    private:
        Matrix kernel_; // a row for each tap
        Matrix biases_;
        LayerNorm norm_;
        FeedForward feedForward_;
        Matrix gains_;
    };

    std::vector<Halving> halvings_;
    Linear fromMask_;
    Linear fromImage_;
    std::array<Fuser, 2> fusers_;
    Linear out_;
};

} // namespace mrf::sam
