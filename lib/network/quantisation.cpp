// SPDX-License-Identifier: MIT

#include "network/convolution.h"

#include <bit>
#include <cmath>

namespace mrf {
namespace {

constexpr int kMaxWeightBits = 15;

/// The most bits for which the weights fit in 16 bits, and no input can make a sum overflow.
int weightBitsOf(const ConvolutionShape &shape, const float *weights)
{
    const ptrdiff_t taps = ptrdiff_t{shape.side} * shape.side * shape.inputs;
    float largest = 0;
    float largestSum = 0;
    for (int output = 0; output < shape.outputs; ++output) {
        float total = std::abs(weights[taps * shape.outputs + output]);
        for (ptrdiff_t tap = 0; tap < taps; ++tap) {
            const float magnitude = std::abs(weights[tap * shape.outputs + output]);
            largest = std::max(largest, magnitude);
            total += magnitude;
        }
        largestSum = std::max(largestSum, total);
    }
    // Rounding may add half a unit to each weight.
    const auto sumLimit = static_cast<float>(UINT16_MAX - taps);
    int bits = kMaxWeightBits;
    while (bits > 0 &&
           (std::ldexp(largest, bits) > INT16_MAX || std::ldexp(largestSum, bits) > sumLimit))
        --bits;
    return bits;
}

} // namespace

Convolution::Convolution(ConvolutionShape shape, const float *weights)
    : ConvolutionShape(shape), weightBits(weightBitsOf(shape, weights))
{
    const auto fixed = [](float value, int bits) {
        return static_cast<int32_t>(std::lround(value * static_cast<float>(1 << bits)));
    };
    for (int tap = 0; tap < side * side; ++tap, weights += ptrdiff_t{inputs} * outputs) {
        for (int input = 0; input < inputs; input += 2) {
            const float *first = weights + ptrdiff_t{input} * outputs;
            for (int output = 0; output < outputs; ++output) {
                const float second = input + 1 < inputs ? first[outputs + output] : 0;
                pairs.push_back(std::bit_cast<int32_t>(
                    std::array{static_cast<int16_t>(fixed(first[output], weightBits)),
                               static_cast<int16_t>(fixed(second, weightBits))}));
            }
        }
    }
    for (int output = 0; output < outputs; ++output)
        biases.push_back(fixed(weights[output], weightBits + kFractionBits));
}

} // namespace mrf
