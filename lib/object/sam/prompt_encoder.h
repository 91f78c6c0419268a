// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "object/object_model.h"
#include "object/sam/layers.h"

namespace mrf::sam {

/// Turns points into tokens, and a mask into a grid to add to the image's embedding.
class PromptEncoder {
public:
    explicit PromptEncoder(const Weights &model);

    /// `side` is the picture's.
    Matrix tokens(std::span<const ObjectRequest::Prompt> prompts, int side) const;
    /// `logits` is a grid of four times the embedding's side, or is empty.
    Matrix withMask(Matrix embedding, const Matrix &logits) const;
    /// The encoding of the centre of each token of a grid.
    Matrix positions(int side) const;

private:
    void encode(Point fraction, float *out) const;

    Matrix frequencies_;
    Matrix labels_;
    Matrix noPoint_;
    Matrix noMask_;
    Convolution first_;
    LayerNorm firstNorm_;
    Convolution second_;
    LayerNorm secondNorm_;
    Linear third_;
};

} // namespace mrf::sam
