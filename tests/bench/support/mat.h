// SPDX-License-Identifier: MIT

#pragma once

#include <opencv2/core.hpp>

#include "image/plane.h"

namespace mrf::bench {

inline cv::Mat1b matOf(const PlaneU8 &plane)
{
    cv::Mat1b mat(plane.height(), plane.width());
    for (int y = 0; y < mat.rows; ++y)
        std::copy_n(plane.row(y), mat.cols, mat[y]);
    return mat;
}

} // namespace mrf::bench
