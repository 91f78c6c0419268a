// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// Per-pixel arithmetic on whole planes, so that a stage reads like its formula.

namespace mrf {

/// A plane or a constant. The memory of a temporary plane is reused for the result.
class Operand {
public:
    Operand(float constant) : constant_(constant) {}
    Operand(const PlaneF &plane) : samples_(plane.data()), size_(plane.size()) {}
    Operand(PlaneF &&plane) : samples_(plane.data()), size_(plane.size()), reusable_(&plane) {}

    const float *samples() const { return samples_; } // null for a constant
    float constant() const { return constant_; }
    Size size() const { return size_; }
    PlaneF *reusable() const { return reusable_; }

private:
    const float *samples_ = nullptr;
    float constant_ = 0;
    Size size_;
    PlaneF *reusable_ = nullptr;
};

// At least one operand is a plane, and planes have equal sizes.
PlaneF operator+(Operand a, Operand b);
PlaneF operator-(Operand a, Operand b);
PlaneF operator*(Operand a, Operand b);
PlaneF operator/(Operand a, Operand b);
PlaneF min(Operand a, Operand b);
PlaneF max(Operand a, Operand b);
PlaneF absDifference(Operand a, Operand b);
PlaneF length(Operand x, Operand y);
/// 1 where a > b, else 0.
PlaneF greater(Operand a, Operand b);
/// exp(-x / scale), for x >= 0.
PlaneF expNeg(Operand x, Operand scale);
/// ln(a / b), for positive a and b.
PlaneF logRatio(Operand a, Operand b);
/// x clamped to [-bound, bound].
PlaneF clampAbs(Operand x, Operand bound);
/// x / (|x| + knee): a smooth map onto (-1, 1).
PlaneF softsign(Operand x, Operand knee);

/// total += weight * term
void addScaled(PlaneF &total, const PlaneF &term, float weight);
/// total += weight * a * b
void addProduct(PlaneF &total, const PlaneF &a, const PlaneF &b, float weight);
/// |dY| + 2|dU| + 2|dV|
PlaneF colourDistance(const Image3F &a, const Image3F &b);
/// The same, from each pixel to the next one to its right. The last column gets 0.
PlaneF colourStepRight(const Image3F &image);
/// The same, from each pixel to the one below. The last row gets 0.
PlaneF colourStepDown(const Image3F &image);

float sum(const PlaneF &plane);
float dot(const PlaneF &a, const PlaneF &b);

/// Added to a sum of weights, this keeps a division by it finite.
constexpr float kNoWeight = 1e-12F;

/// Zero if all weights are zero.
inline float weightedMean(const PlaneF &plane, const PlaneF &weights)
{
    return dot(plane, weights) / (sum(weights) + kNoWeight);
}

PlaneF toFloats(const PlaneU8 &bytes);
/// Rounds and saturates.
PlaneU8 toBytes(const PlaneF &plane);

} // namespace mrf
