// SPDX-License-Identifier: MIT

#pragma once

#include "object/sam/linear.h"

// The layers that the model's parts share.

namespace mrf::sam {

/// The width of the features that the parts pass to each other.
constexpr int kWidth = 256;

class LayerNorm {
public:
    // The model's convolutional parts use the second.
    static constexpr float kEpsilon = 1e-5F;
    static constexpr float kSmallEpsilon = 1e-6F;

    LayerNorm(const Weights &weights, int channels, float epsilon = kEpsilon);

    Matrix operator()(const Matrix &in, Activation activation = Activation::None) const;

private:
    Matrix gains_;
    Matrix biases_;
    Matrix zeros_;
    float epsilon_;
};

/// Two layers, with an activation between them.
struct FeedForward {
    Linear expand;
    Linear project;
    Activation activation;

    Matrix operator()(const Matrix &in, Precision precision = Precision::Float) const
    {
        return project(expand(in, activation, precision), Activation::None, precision);
    }
};

/// A square convolution over a grid. An odd kernel is centred, with zeros beyond the border.
class Convolution {
public:
    Convolution(const Weights &weights, int inputs, int outputs, int side, int stride);

    Matrix operator()(const Matrix &grid) const;

private:
    Linear linear_;
    int side_;
    int stride_;
};

/// Scaled dot-product attention for one head. `out` gets a row as wide as a value for each query.
void attend(const Block &queries, const Block &keys, const Block &values, float *out,
            ptrdiff_t stride);

/// The same for whole matrices, whose columns are divided among the heads.
Matrix attend(const Matrix &queries, const Matrix &keys, const Matrix &values, int heads);

/// A plane of one channel as a grid.
Matrix gridOf(const PlaneF &plane);

/// Sines and cosines of each token's row and column.
Matrix sinePositions(int side, int channels);

} // namespace mrf::sam
