// SPDX-License-Identifier: MIT

#include "object/sam/memory_encoder.h"

#include "image/filters.h"

namespace mrf::sam {
namespace {

constexpr int kKernelSide = 7;

} // namespace

MemoryEncoder::Fuser::Fuser(const Weights &weights)
    : kernel_(
          transpose(weights.matrix("depthwise_conv.weight", kWidth, kKernelSide * kKernelSide))),
      biases_(weights.matrix("depthwise_conv.bias", 1, kWidth)),
      norm_(weights / "layer_norm", kWidth, LayerNorm::kSmallEpsilon),
      feedForward_{{weights / "pointwise_conv1", kWidth, 4 * kWidth},
                   {weights / "pointwise_conv2", 4 * kWidth, kWidth},
                   Activation::Gelu},
      gains_(weights.matrix("scale", 1, kWidth))
{
}

Matrix MemoryEncoder::Fuser::operator()(Matrix grid, Precision precision) const
{
    const int side = sideOf(grid);
    Matrix filtered = plusRow(Matrix(grid.size(), 0), biases_);
    for (int token = 0; token < grid.height(); ++token) {
        const Box window = Box::of({1, 1}).moved(token % side, token / side).grown(kKernelSide / 2);
        const Box inside = window.within(Box::of({side, side}));
        for (int y = inside.top; y < inside.bottom; ++y)
            for (int x = inside.left; x < inside.right; ++x)
                addProductRow(grid.row(y * side + x),
                              kernel_.row((y - window.top) * kKernelSide + x - window.left), kWidth,
                              filtered.row(token));
    }
    const Matrix change = feedForward_(norm_(filtered), precision);
    for (int token = 0; token < grid.height(); ++token)
        addProductRow(change.row(token), gains_.data(), kWidth, grid.row(token));
    return grid;
}

MemoryEncoder::MemoryEncoder(const Weights &model)
    : fromMask_(model / "memory_encoder.mask_downsampler.final_conv", kWidth, kWidth),
      fromImage_(model / "memory_encoder.feature_projection", kWidth, kWidth),
      fusers_{Fuser(model / "memory_encoder.memory_fuser.layers.0"),
              Fuser(model / "memory_encoder.memory_fuser.layers.1")},
      out_(model / "memory_encoder.projection", kWidth, kMemoryWidth)
{
    for (int index = 0, inputs = 1; inputs < kWidth; ++index, inputs *= 4) {
        const Weights weights = model / "memory_encoder.mask_downsampler.layers" / index;
        halvings_.push_back({{weights / "conv", inputs, 4 * inputs, 3, 2},
                             {weights / "layer_norm", 4 * inputs, LayerNorm::kSmallEpsilon}});
    }
}

Matrix MemoryEncoder::operator()(const Matrix &embedding, const PlaneF &mask,
                                 Precision precision) const
{
    Matrix grid = gridOf(mask * 20.0F - 10.0F);
    for (const auto &[convolution, norm] : halvings_)
        grid = norm(convolution(grid), Activation::Gelu);
    grid = fromMask_(grid) + fromImage_(embedding);
    for (const Fuser &fuser : fusers_)
        grid = fuser(std::move(grid), precision);
    return out_(grid);
}

} // namespace mrf::sam
