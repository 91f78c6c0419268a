// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// The element-wise steps of a transformer. Each works on one row of `count` values, and may touch
// its padding.

namespace mrf::sam {

enum class Activation { None, Relu, Gelu };

/// A row of bytes stands for `offset + scale * byte`.
struct RowScale {
    float offset;
    float scale;
};

void normaliseRow(const float *in, const float *gains, const float *biases, float epsilon,
                  int count, float *out);
/// The values are multiplied by `scale` first.
void softmaxRow(float *values, float scale, int count);
/// Adds the biases, and applies the activation.
void activateRow(float *values, const float *biases, Activation activation, int count);
RowScale quantiseRow(const float *in, int count, uint8_t *out);
/// Turns sums of quantised products into floats. `scales` and `totals` are each output's step of
/// weight, and its sum of weights.
void dequantiseRow(const int32_t *sums, RowScale row, const float *scales, const float *totals,
                   int count, float *out);
/// total += a * b
void addProductRow(const float *a, const float *b, int count, float *total);

} // namespace mrf::sam
