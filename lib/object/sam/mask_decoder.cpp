// SPDX-License-Identifier: MIT

#include "object/sam/mask_decoder.h"

#include "image/filters.h"

namespace mrf::sam {
namespace {

constexpr int kHeads = 8;
constexpr int kMasks = 4;
constexpr int kFirstMaskToken = 2;

/// A transposed 2x2 convolution is a layer with four outputs for each channel.
Linear upscaleLayer(const Weights &weights, int inputs, int outputs)
{
    const Matrix biases = weights.matrix("bias", 1, outputs);
    Matrix repeated({4 * outputs, 1}, 0);
    for (int i = 0; i < repeated.width(); ++i)
        repeated.at(i, 0) = biases.at(i / 4, 0);
    return {transpose(weights.matrix("weight", inputs, 4 * outputs)), std::move(repeated)};
}

/// Adds those outputs to a grid of twice the side.
Matrix plusUpscaled(Matrix fine, const Matrix &coarse)
{
    const int side = sideOf(fine);
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const float *from = coarse.row(y / 2 * (side / 2) + x / 2) + (y % 2 * 2 + x % 2);
            float *to = fine.row(y * side + x);
            for (ptrdiff_t c = 0; c < fine.width(); ++c)
                to[c] += from[4 * c];
        }
    }
    return fine;
}

} // namespace

MaskDecoder::Attention::Attention(const Weights &weights, int inner)
    : query(weights / "q_proj", kWidth, inner), key(weights / "k_proj", kWidth, inner),
      value(weights / "v_proj", kWidth, inner), out(weights / "o_proj", inner, kWidth)
{
}

Matrix MaskDecoder::Attention::operator()(const Matrix &queries, const Matrix &keys,
                                          const Matrix &values) const
{
    return out(attend(query(queries), key(keys), value(values), kHeads));
}

MaskDecoder::Layer::Layer(const Weights &weights)
    : amongTokens(weights / "self_attn", kWidth),
      toImage(weights / "cross_attn_token_to_image", kWidth / 2),
      toTokens(weights / "cross_attn_image_to_token", kWidth / 2),
      feedForward{{weights / "mlp.proj_in", kWidth, 8 * kWidth},
                  {weights / "mlp.proj_out", 8 * kWidth, kWidth},
                  Activation::Relu},
      norms{{{weights / "layer_norm1", kWidth},
             {weights / "layer_norm2", kWidth},
             {weights / "layer_norm3", kWidth},
             {weights / "layer_norm4", kWidth}}}
{
}

MaskDecoder::Head::Head(const Weights &weights, int outputs)
    : first(weights / "proj_in", kWidth, kWidth), second(weights / "layers.0", kWidth, kWidth),
      third(weights / "proj_out", kWidth, outputs)
{
}

Matrix MaskDecoder::Head::operator()(const Matrix &token) const
{
    return third(second(first(token, Activation::Relu), Activation::Relu));
}

MaskDecoder::MaskDecoder(const Weights &model)
    : outputTokens_(stacked({model.matrix("mask_decoder.obj_score_token.weight", 1, kWidth),
                             model.matrix("mask_decoder.iou_token.weight", 1, kWidth),
                             model.matrix("mask_decoder.mask_tokens.weight", kMasks, kWidth)})),
      layers_{Layer(model / "mask_decoder.transformer.layers.0"),
              Layer(model / "mask_decoder.transformer.layers.1")},
      last_(model / "mask_decoder.transformer.final_attn_token_to_image", kWidth / 2),
      lastNorm_(model / "mask_decoder.transformer.layer_norm_final_attn", kWidth),
      firstUpscale_(upscaleLayer(model / "mask_decoder.upscale_conv1", kWidth, kWidth / 4)),
      upscaleNorm_(model / "mask_decoder.upscale_layer_norm", kWidth / 4, LayerNorm::kSmallEpsilon),
      secondUpscale_(upscaleLayer(model / "mask_decoder.upscale_conv2", kWidth / 4, kWidth / 8)),
      quality_(model / "mask_decoder.iou_prediction_head", kMasks),
      presence_(model / "mask_decoder.pred_obj_score_head", 1),
      pointer_(model / "object_pointer_proj", kWidth),
      absentPointer_(model.matrix("no_object_pointer", 1, kWidth))
{
    for (int i = 0; i < kMasks; ++i)
        maskHeads_.emplace_back(model / "mask_decoder.output_hypernetworks_mlps" / i, kWidth / 8);
}

void MaskDecoder::transform(Matrix &tokens, Matrix &image, const Matrix &positions) const
{
    const Matrix given = tokens;
    for (const Layer &layer : layers_) {
        if (&layer == layers_.data())
            tokens = layer.amongTokens(tokens, tokens, tokens);
        else
            tokens = layer.amongTokens(tokens + given, tokens + given, tokens) + tokens;
        tokens = layer.norms[0](tokens);
        const Matrix placed = image + positions;
        tokens = layer.norms[1](layer.toImage(tokens + given, placed, image) + tokens);
        tokens = layer.norms[2](layer.feedForward(tokens) + tokens);
        image = layer.norms[3](layer.toTokens(placed, tokens + given, tokens) + image);
    }
    tokens = lastNorm_(last_(tokens + given, image + positions, image) + tokens);
}

MaskDecoder::Output MaskDecoder::operator()(Matrix image, const Matrix &positions,
                                            const Matrix &prompts,
                                            const ImageFeatures &features) const
{
    Matrix tokens = stacked({outputTokens_, prompts});
    transform(tokens, image, positions);

    const Matrix eighth =
        upscaleNorm_(plusUpscaled(features.eighth, firstUpscale_(image)), Activation::Gelu);
    Matrix pixels = plusUpscaled(features.quarter, secondUpscale_(eighth));
    const Matrix zeros({pixels.width(), 1}, 0);
    for (int y = 0; y < pixels.height(); ++y)
        activateRow(pixels.row(y), zeros.data(), Activation::Gelu, pixels.width());

    std::vector<Matrix> kernels(kMasks);
    for (int i = 0; i < kMasks; ++i)
        kernels[i] = maskHeads_[i](rowsOf(tokens, kFirstMaskToken + i));
    const Matrix logits = Linear(stacked(kernels), Matrix({kMasks, 1}, 0))(pixels);
    const float presence = presence_(rowsOf(tokens, 0)).at(0, 0);
    const Matrix qualities = quality_(rowsOf(tokens, 1));

    Output output{{},
                  presence > 0 ? pointer_(rowsOf(tokens, kFirstMaskToken, kMasks))
                               : stacked(std::vector(kMasks, absentPointer_))};
    const int side = sideOf(pixels);
    for (int i = 0; i < kMasks; ++i) {
        output.masks[i] = {PlaneF({side, side}, 0), 1 / (1 + std::exp(-qualities.at(i, 0))),
                           presence};
        for (int token = 0; token < side * side; ++token)
            output.masks[i].logits.at(token % side, token / side) = logits.at(i, token);
    }
    return output;
}

} // namespace mrf::sam
