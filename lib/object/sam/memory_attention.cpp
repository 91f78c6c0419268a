// SPDX-License-Identifier: MIT

#include "object/sam/memory_attention.h"

namespace mrf::sam {
namespace {

constexpr int kLayers = 4;
constexpr int kTimes = 7; // the last is the seed's
constexpr int kMaxPointerAge = 15;
constexpr float kPositionWeight = 0.1F;

Matrix rotationsOf(int side)
{
    constexpr int kHalf = kWidth / 2;
    Matrix grid({kWidth, side * side});
    for (int token = 0; token < grid.height(); ++token) {
        for (int c = 0; c < kWidth; c += 2) {
            const int place = c < kHalf ? token % side : token / side;
            const double angle = place / std::pow(1e4, 1.0 * (c % kHalf) / kHalf);
            grid.at(c, token) = static_cast<float>(std::cos(angle));
            grid.at(c + 1, token) = static_cast<float>(std::sin(angle));
        }
    }
    return grid;
}

Matrix sineOfAge(int age)
{
    constexpr int kHalf = kWidth / 2;
    Matrix row({kWidth, 1});
    for (int c = 0; c < kHalf; ++c) {
        const double angle = 1.0 * age / kMaxPointerAge / std::pow(1e4, 1.0 * (c - c % 2) / kHalf);
        row.at(c, 0) = static_cast<float>(std::sin(angle));
        row.at(kHalf + c, 0) = static_cast<float>(std::cos(angle));
    }
    return row;
}

/// A pointer is wider than a memory, and so makes several tokens.
Matrix split(const Matrix &pointer)
{
    Matrix tokens({kMemoryWidth, kWidth / kMemoryWidth});
    std::copy_n(pointer.data(), kWidth, tokens.data());
    return tokens;
}

} // namespace

MemoryAttention::Attention::Attention(const Weights &weights, int sourceWidth)
    : query(weights / "q_proj", kWidth, kWidth), key(weights / "k_proj", sourceWidth, kWidth),
      value(weights / "v_proj", sourceWidth, kWidth), out(weights / "o_proj", kWidth, kWidth)
{
}

MemoryAttention::Layer::Layer(const Weights &weights)
    : self(weights / "self_attn", kWidth), cross(weights / "cross_attn_image", kMemoryWidth),
      feedForward{{weights / "linear1", kWidth, 8 * kWidth},
                  {weights / "linear2", 8 * kWidth, kWidth},
                  Activation::Relu},
      norms{{{weights / "layer_norm1", kWidth},
             {weights / "layer_norm2", kWidth},
             {weights / "layer_norm3", kWidth}}}
{
}

MemoryAttention::MemoryAttention(const Weights &model)
    : lastNorm_(model / "memory_attention.layer_norm", kWidth),
      times_(model.matrix("memory_temporal_positional_encoding", kTimes, kMemoryWidth)),
      pointerTimes_(model / "temporal_positional_encoding_projection_layer", kWidth, kMemoryWidth)
{
    for (int index = 0; index < kLayers; ++index)
        layers_.emplace_back(model / "memory_attention.layers" / index);
}

std::pair<Matrix, Matrix> MemoryAttention::tokensOf(const MemoryBank &bank) const
{
    const Matrix positions = sinePositions(sideOf(bank.seed.features), kMemoryWidth);
    const int count = static_cast<int>(bank.recent.size()) + 1;
    std::vector<Matrix> plain(2 * static_cast<size_t>(count));
    std::vector<Matrix> placed(plain.size());
    for (int i = 0; i < count; ++i) {
        const bool isSeed = i == count - 1;
        const Memory &memory = isSeed ? bank.seed : bank.recent[i];
        const int age = std::min(isSeed ? bank.sinceSeed : i, kMaxPointerAge - 1) + 1;
        plain[i] = memory.features;
        placed[i] = plusRow(memory.features + positions, rowsOf(times_, isSeed ? kTimes - 1 : i));
        plain[count + i] = split(memory.pointer);
        placed[count + i] = plusRow(plain[count + i], pointerTimes_(sineOfAge(age)));
    }
    return {stacked(plain), stacked(placed)};
}

Matrix MemoryAttention::rotated(Matrix tokens, int grids) const
{
    for (int token = 0; token < grids * rotations_.height(); ++token) {
        const float *turn = rotations_.row(token % rotations_.height());
        float *row = tokens.row(token);
        for (int c = 0; c < kWidth; c += 2) {
            const float first = row[c];
            row[c] = first * turn[c] - row[c + 1] * turn[c + 1];
            row[c + 1] = first * turn[c + 1] + row[c + 1] * turn[c];
        }
    }
    return tokens;
}

Matrix MemoryAttention::operator()(const Matrix &embedding, const MemoryBank &bank,
                                   Precision precision)
{
    const int side = sideOf(embedding);
    if (rotations_.height() != embedding.height())
        rotations_ = rotationsOf(side);
    const auto [memories, placed] = tokensOf(bank);
    const int frames = static_cast<int>(bank.recent.size()) + 1;
    const auto apply = [precision](const Linear &linear, const Matrix &in) {
        return linear(in, Activation::None, precision);
    };

    Matrix grid = sinePositions(side, kWidth) * kPositionWeight + embedding;
    for (const auto &[self, cross, feedForward, norms] : layers_) {
        const Matrix own = norms[0](grid);
        const Matrix mixed = attend(rotated(apply(self.query, own), 1),
                                    rotated(apply(self.key, own), 1), apply(self.value, own), 1);
        grid = apply(self.out, mixed) + grid;
        // Attention's weights add up to 1, so the narrow memories can be mixed before they are
        // widened.
        const Matrix recalled = attend(rotated(apply(cross.query, norms[1](grid)), 1),
                                       rotated(cross.key(placed), frames), memories, 1);
        grid = apply(cross.out, cross.value(recalled)) + grid;
        grid = feedForward(norms[2](grid), precision) + grid;
    }
    return lastNorm_(grid);
}

} // namespace mrf::sam
