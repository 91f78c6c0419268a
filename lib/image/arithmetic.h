// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// Per-pixel arithmetic on whole fields, so that a stage reads like its formula.

namespace mrf {

/// A field or a constant. A temporary field lends its memory to the result.
class Operand {
public:
    Operand(float constant) : constant_(constant) {}
    Operand(const Field &field) : samples_(field.data()), size_(field.size()) {}
    Operand(Field &&field) : samples_(field.data()), size_(field.size()), spare_(&field) {}

    const float *samples() const { return samples_; } // null for a constant
    float constant() const { return constant_; }
    Size size() const { return size_; }
    Field *spare() const { return spare_; }

private:
    const float *samples_ = nullptr;
    float constant_ = 0;
    Size size_;
    Field *spare_ = nullptr;
};

// At least one operand is a field, and fields have equal sizes.
Field operator+(Operand a, Operand b);
Field operator-(Operand a, Operand b);
Field operator*(Operand a, Operand b);
Field operator/(Operand a, Operand b);
Field min(Operand a, Operand b);
Field max(Operand a, Operand b);
Field absDifference(Operand a, Operand b);
Field length(Operand x, Operand y);
/// 1 where a > b, else 0.
Field above(Operand a, Operand b);
/// exp(-x / scale), for x >= 0.
Field decay(Operand x, Operand scale);
/// ln(a / b), for positive a and b.
Field logRatio(Operand a, Operand b);
/// x limited to +-bound.
Field limit(Operand x, Operand bound);
/// x / (|x| + knee): a smooth map onto (-1, 1).
Field squash(Operand x, Operand knee);

/// total += weight * term
void addScaled(Field &total, const Field &term, float weight);
/// total += weight * a * b
void addProduct(Field &total, const Field &a, const Field &b, float weight);
/// |dY| + 2|dU| + 2|dV|
Field colourDistance(const Picture &a, const Picture &b);
/// The same, from each pixel to the next one to its right. The last column gets 0.
Field colourStepRight(const Picture &picture);
/// The same, from each pixel to the one below. The last row gets 0.
Field colourStepDown(const Picture &picture);

float sum(const Field &field);
float dot(const Field &a, const Field &b);

/// Added to a sum of weights, this keeps a division by it finite.
constexpr float kNoWeight = 1e-12F;

/// Zero if the weights are.
inline float weightedMean(const Field &field, const Field &weights)
{
    return dot(field, weights) / (sum(weights) + kNoWeight);
}

Field toField(const BytePlane &bytes);
/// Rounds and saturates.
BytePlane toBytes(const Field &field);

} // namespace mrf
