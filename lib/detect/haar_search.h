// SPDX-License-Identifier: MIT

#pragma once

#include <climits>
#include <vector>

#include "detect/haar_cascade.h"
#include "image/plane.h"

namespace mrf {

struct HaarSearch {
    double scaleStep = 1.1;
    /// Similar boxes are merged, and a group needs more than this many. 0 returns every window.
    int minNeighbours = 0;
    int minSide = 0;
    int maxSide = INT_MAX;
};

/// Viola-Jones detection, with the results of cv::CascadeClassifier::detectMultiScale but on the
/// calling thread only. OpenCV's thread pool can be disabled only for the whole process.
std::vector<Box> detectMultiScale(const HaarCascade &cascade, const PlaneU8 &luma,
                                  const HaarSearch &search);

} // namespace mrf
