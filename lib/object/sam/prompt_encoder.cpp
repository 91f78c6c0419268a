// SPDX-License-Identifier: MIT

#include "object/sam/prompt_encoder.h"

#include <numbers>

namespace mrf::sam {

PromptEncoder::PromptEncoder(const Weights &model)
    : frequencies_(model.matrix("shared_image_embedding.positional_embedding", 2, kWidth / 2)),
      labels_(model.matrix("prompt_encoder.point_embed.weight", 4, kWidth)),
      noPoint_(model.matrix("prompt_encoder.not_a_point_embed.weight", 1, kWidth)),
      noMask_(model.matrix("prompt_encoder.no_mask_embed.weight", 1, kWidth)),
      first_(model / "prompt_encoder.mask_embed.conv1", 1, 4, 2, 2),
      firstNorm_(model / "prompt_encoder.mask_embed.layer_norm1", 4, LayerNorm::kSmallEpsilon),
      second_(model / "prompt_encoder.mask_embed.conv2", 4, 16, 2, 2),
      secondNorm_(model / "prompt_encoder.mask_embed.layer_norm2", 16, LayerNorm::kSmallEpsilon),
      third_(model / "prompt_encoder.mask_embed.conv3", 16, kWidth)
{
}

/// Random Fourier features of a place, given as fractions of the picture's side.
void PromptEncoder::encode(Point fraction, float *out) const
{
    const Point turn = (fraction * 2 - Point{1, 1}) * (2 * std::numbers::pi_v<float>);
    for (int c = 0; c < kWidth / 2; ++c) {
        const float angle = turn.x * frequencies_.at(c, 0) + turn.y * frequencies_.at(c, 1);
        out[c] = std::sin(angle);
        out[kWidth / 2 + c] = std::cos(angle);
    }
}

Matrix PromptEncoder::tokens(std::span<const ObjectRequest::Prompt> prompts, int side) const
{
    std::vector<Matrix> rows;
    for (const auto &[at, label] : prompts) {
        Matrix row({kWidth, 1});
        encode((at + Point{0.5F, 0.5F}) / static_cast<float>(side), row.data());
        rows.push_back(std::move(row) + rowsOf(labels_, static_cast<int>(label)));
    }
    // The model was trained with one token of padding, and one more in place of any point.
    rows.resize(std::max<size_t>(rows.size(), 1) + 1, noPoint_);
    return stacked(rows);
}

Matrix PromptEncoder::withMask(Matrix embedding, const Matrix &logits) const
{
    if (logits.empty())
        return plusRow(std::move(embedding), noMask_);
    const Matrix halved = firstNorm_(first_(logits), Activation::Gelu);
    return std::move(embedding) + third_(secondNorm_(second_(halved), Activation::Gelu));
}

Matrix PromptEncoder::positions(int side) const
{
    Matrix grid({kWidth, side * side});
    for (int y = 0; y < side; ++y)
        for (int x = 0; x < side; ++x)
            encode(Point{x + 0.5F, y + 0.5F} / static_cast<float>(side), grid.row(y * side + x));
    return grid;
}

} // namespace mrf::sam
