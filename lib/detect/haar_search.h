// SPDX-License-Identifier: MIT

#pragma once

#include <climits>
#include <vector>

#include "detect/haar_cascade.h"
#include "image/plane.h"

namespace mrf {

struct HaarSearch {
    double scaleStep = 1.1;
    /// A box needs more than this many like it, and they are merged. 0 gives every window.
    int minNeighbours = 0;
    int minSide = 0;
    int maxSide = INT_MAX;
};

/// The boxes that cv::CascadeClassifier::detectMultiScale finds, on the calling thread alone.
/// OpenCV can be kept off its thread pool only for the whole process.
std::vector<Box> detectMultiScale(const HaarCascade &cascade, const PlaneU8 &luma,
                                  const HaarSearch &search);

} // namespace mrf
