// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstddef>

namespace mrf {

/// Weighted ridge regression in a few unknowns, by Gauss-Jordan elimination.
template <size_t kUnknowns>
class LinearSystem {
public:
    using Vector = std::array<double, kUnknowns>;

    LinearSystem() = default;
    /// From normal equations that were summed elsewhere.
    LinearSystem(const std::array<Vector, kUnknowns> &matrix, const Vector &target)
        : matrix_(matrix), target_(target)
    {
    }

    /// Adds the equation dot(terms, unknowns) = value.
    void observe(const Vector &terms, double value, double weight)
    {
        for (size_t row = 0; row < kUnknowns; ++row) {
            const double weighted = weight * terms[row];
            for (size_t column = 0; column < kUnknowns; ++column)
                matrix_[row][column] += weighted * terms[column];
            target_[row] += weighted * value;
        }
    }

    /// `ridge` pulls each unknown towards zero. It must be positive, so no pivoting is needed.
    Vector solve(const Vector &ridge) const
    {
        auto matrix = matrix_;
        Vector result = target_;
        for (size_t row = 0; row < kUnknowns; ++row)
            matrix[row][row] += ridge[row];
        for (size_t pivot = 0; pivot < kUnknowns; ++pivot) {
            for (size_t row = 0; row < kUnknowns; ++row) {
                if (row == pivot)
                    continue;
                const double factor = matrix[row][pivot] / matrix[pivot][pivot];
                for (size_t column = 0; column < kUnknowns; ++column)
                    matrix[row][column] -= factor * matrix[pivot][column];
                result[row] -= factor * result[pivot];
            }
        }
        for (size_t row = 0; row < kUnknowns; ++row)
            result[row] /= matrix[row][row];
        return result;
    }

private:
    std::array<Vector, kUnknowns> matrix_{};
    Vector target_{};
};

} // namespace mrf
