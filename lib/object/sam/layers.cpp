// SPDX-License-Identifier: MIT

#include "object/sam/layers.h"

#include <numbers>

namespace mrf::sam {
namespace {

/// The file has each output's kernel channel by channel, and a patch has it pixel by pixel.
Linear patchLayer(const Weights &weights, int inputs, int outputs, int taps)
{
    const Matrix stored = weights.matrix("weight", outputs, inputs * taps);
    Matrix kernels(stored.size(), 0);
    for (int output = 0; output < outputs; ++output)
        for (int i = 0; i < inputs * taps; ++i)
            kernels.at(i % taps * inputs + i / taps, output) = stored.at(i, output);
    return {std::move(kernels), weights.matrix("bias", 1, outputs)};
}

} // namespace

LayerNorm::LayerNorm(const Weights &weights, int channels, float epsilon)
    : gains_(weights.matrix("weight", 1, channels)), biases_(weights.matrix("bias", 1, channels)),
      zeros_(biases_.size(), 0), epsilon_(epsilon)
{
}

Matrix LayerNorm::operator()(const Matrix &in, Activation activation) const
{
    Matrix out(in.size());
    forEachBlock(in.height(), [&](int first, int count) {
        for (int y = first; y < first + count; ++y) {
            normaliseRow(in.row(y), gains_.data(), biases_.data(), epsilon_, in.width(),
                         out.row(y));
            if (activation != Activation::None)
                activateRow(out.row(y), zeros_.data(), activation, in.width());
        }
    });
    return out;
}

Convolution::Convolution(const Weights &weights, int inputs, int outputs, int side, int stride)
    : linear_(patchLayer(weights, inputs, outputs, side * side)), side_(side), stride_(stride)
{
}

Matrix Convolution::operator()(const Matrix &grid) const
{
    const int from = sideOf(grid);
    const int to = from / stride_;
    const int padding = side_ % 2 == 1 ? side_ / 2 : 0;
    const ptrdiff_t channels = grid.width();
    Matrix patches({side_ * side_ * grid.width(), to * to}, 0);
    parallelFor(to, [&](int row) {
        for (int column = 0; column < to; ++column) {
            const int left = column * stride_ - padding;
            const int top = row * stride_ - padding;
            float *patch = patches.row(row * to + column);
            for (int y = std::max(top, 0); y < std::min(top + side_, from); ++y)
                for (int x = std::max(left, 0); x < std::min(left + side_, from); ++x)
                    std::copy_n(grid.row(y * from + x), channels,
                                patch + ((y - top) * side_ + x - left) * channels);
        }
    });
    return linear_(patches);
}

void attend(const Block &queries, const Block &keys, const Block &values, float *out,
            ptrdiff_t stride)
{
    const float scale = 1 / std::sqrt(static_cast<float>(queries.columns));
    forEachBlock(queries.rows, [&](int first, int count) {
        Matrix scores({keys.rows, count});
        multiply({queries.data + first * queries.stride, count, queries.columns, queries.stride},
                 keys, true, scores.data(), scores.stride());
        for (int y = 0; y < count; ++y)
            softmaxRow(scores.row(y), scale, keys.rows);
        multiply({scores.data(), count, keys.rows, scores.stride()}, values, false,
                 out + first * stride, stride);
    });
}

Matrix attend(const Matrix &queries, const Matrix &keys, const Matrix &values, int heads)
{
    Matrix out({values.width(), queries.height()});
    parallelFor(heads, [&](ptrdiff_t head) {
        const auto part = [&](const Matrix &matrix) {
            const int columns = matrix.width() / heads;
            return Block{matrix.data() + head * columns, matrix.height(), columns, matrix.stride()};
        };
        attend(part(queries), part(keys), part(values), out.data() + head * (out.width() / heads),
               out.stride());
    });
    return out;
}

Matrix gridOf(const PlaneF &plane)
{
    Matrix grid({1, plane.size().area()});
    for (int y = 0; y < plane.height(); ++y)
        for (int x = 0; x < plane.width(); ++x)
            grid.at(0, y * plane.width() + x) = plane.at(x, y);
    return grid;
}

Matrix sinePositions(int side, int channels)
{
    const int half = channels / 2;
    Matrix line({half, side});
    for (int i = 0; i < side; ++i) {
        for (int c = 0; c < half; c += 2) {
            const double angle =
                2 * std::numbers::pi * (i + 1) / side / std::pow(1e4, 1.0 * c / half);
            line.at(c, i) = static_cast<float>(std::sin(angle));
            line.at(c + 1, i) = static_cast<float>(std::cos(angle));
        }
    }
    Matrix grid({channels, side * side});
    for (int token = 0; token < side * side; ++token) {
        std::copy_n(line.row(token / side), half, grid.row(token));
        std::copy_n(line.row(token % side), half, grid.row(token) + half);
    }
    return grid;
}

} // namespace mrf::sam
