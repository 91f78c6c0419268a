// SPDX-License-Identifier: MIT

#pragma once

#include "object/object_model.h"
#include "object/sam/image_encoder.h"

namespace mrf::sam {

/// A two-way transformer between the prompts and the image, and the heads that read its tokens.
class MaskDecoder {
public:
    struct Output {
        /// The first is for prompts that leave no doubt, and the others are three readings of them.
        std::array<ObjectMask, 4> masks;
        /// A row for each, which stands for that object in a memory.
        Matrix pointers;
    };

    explicit MaskDecoder(const Weights &model);

    /// `image` is the embedding, with the memory and the mask's prompt already in it.
    Output operator()(Matrix image, const Matrix &positions, const Matrix &prompts,
                      const ImageFeatures &features) const;

private:
    struct Attention {
        Attention(const Weights &weights, int inner);
        Matrix operator()(const Matrix &queries, const Matrix &keys, const Matrix &values) const;

        Linear query, key, value, out;
    };

    struct Layer {
        explicit Layer(const Weights &weights);

        Attention amongTokens, toImage, toTokens;
        FeedForward feedForward;
        std::array<LayerNorm, 4> norms;
    };

    struct Head {
        Head(const Weights &weights, int outputs);
        Matrix operator()(const Matrix &token) const;

        Linear first, second, third;
    };

    void transform(Matrix &tokens, Matrix &image, const Matrix &positions) const;

    Matrix outputTokens_; // presence, quality and the four masks
    std::array<Layer, 2> layers_;
    Attention last_;
    LayerNorm lastNorm_;
    Linear firstUpscale_;
    LayerNorm upscaleNorm_;
    Linear secondUpscale_;
    std::vector<Head> maskHeads_;
    Head quality_;
    Head presence_;
    Head pointer_;
    Matrix absentPointer_;
};

} // namespace mrf::sam
