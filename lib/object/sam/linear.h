// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include "object/sam/kernels.h"
#include "object/sam/matrix.h"

// Matrix products, which are all that oneDNN is used for. It must be limited to one thread, since
// the work is divided by parallelFor.

namespace mrf::sam {

enum class Precision { Float, Quantised };

/// Some rows and columns of a matrix.
struct Block {
    const float *data;
    int rows;
    int columns;
    ptrdiff_t stride;
};

/// out = a * b, or a * transpose(b).
void multiply(const Block &a, const Block &b, bool transposed, float *out, ptrdiff_t stride);

/// A fully connected layer. With Precision::Quantised, each output's weights and each token's
/// inputs are rounded to 8 bits, on scales of their own.
class Linear {
public:
    /// `weights` has a row for each output.
    Linear(Matrix weights, Matrix biases);
    Linear(const Weights &weights, int inputs, int outputs);

    Matrix operator()(const Matrix &in, Activation activation = Activation::None,
                      Precision precision = Precision::Float) const;

    const Matrix &biases() const { return biases_; }

private:
    class Quantised;

    Matrix weights_;
    Matrix biases_;
    mutable std::shared_ptr<Quantised> quantised_; // made on first use
};

} // namespace mrf::sam
