// SPDX-License-Identifier: MIT

#pragma once

#include <string>

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "object/safetensors.h"

namespace mrf::sam {

/// A row for each token, and a column for each channel. A feature map is a square grid of tokens,
/// in raster order.
using Matrix = PlaneF;

inline int sideOf(const Matrix &grid)
{
    return static_cast<int>(std::lround(std::sqrt(grid.height())));
}

inline Matrix rowsOf(const Matrix &matrix, int first, int count = 1)
{
    return crop(matrix, {0, first, matrix.width(), first + count});
}

/// The rows of all the parts, in order.
Matrix stacked(const std::vector<Matrix> &parts);
/// Adds a matrix of one row to every row.
Matrix plusRow(Matrix matrix, const Matrix &row);

/// Calls visit(first, count) in parallel for blocks of rows, whose sizes depend only on the total.
template <typename Visit>
void forEachBlock(int rows, const Visit &visit)
{
    constexpr int kMaxRows = 300;
    const int blocks = (rows + kMaxRows - 1) / kMaxRows;
    const int size = (rows + blocks - 1) / blocks;
    parallelFor(blocks,
                [&](int block) { visit(block * size, std::min(size, rows - block * size)); });
}

/// The tensors of a file whose names have one prefix.
class Weights {
public:
    explicit Weights(const SafetensorsFile &file, std::string prefix = "")
        : file_(file), prefix_(std::move(prefix))
    {
    }

    Weights operator/(const std::string &part) const
    {
        return Weights(file_, prefix_ + part + '.');
    }
    Weights operator/(int index) const { return *this / std::to_string(index); }

    Matrix matrix(const std::string &name, int rows, int columns) const;

private:
    const SafetensorsFile &file_;
    std::string prefix_;
};

} // namespace mrf::sam
