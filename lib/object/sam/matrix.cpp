// SPDX-License-Identifier: MIT

#include "object/sam/matrix.h"

namespace mrf::sam {

Matrix stacked(const std::vector<Matrix> &parts)
{
    int rows = 0;
    for (const Matrix &part : parts)
        rows += part.height();
    Matrix all({parts.front().width(), rows});
    rows = 0;
    for (const Matrix &part : parts) {
        std::copy_n(part.data(), part.paddedCount(), all.row(rows));
        rows += part.height();
    }
    return all;
}

Matrix plusRow(Matrix matrix, const Matrix &row)
{
    for (int y = 0; y < matrix.height(); ++y)
        std::transform(row.data(), row.data() + row.width(), matrix.row(y), matrix.row(y),
                       std::plus<>());
    return matrix;
}

Matrix Weights::matrix(const std::string &name, int rows, int columns) const
{
    const std::vector<float> values =
        file_.read(prefix_ + name, static_cast<size_t>(rows) * columns);
    Matrix result({columns, rows}, 0);
    for (ptrdiff_t y = 0; y < rows; ++y)
        std::copy_n(values.begin() + y * columns, columns, result.row(static_cast<int>(y)));
    return result;
}

} // namespace mrf::sam
