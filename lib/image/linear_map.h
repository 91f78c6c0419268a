// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>
#include <utility>

namespace mrf {

/// Maps a line of pixels to samples of equal or lower resolution, replicating the outermost.
struct LinearMap1D {
    /// A position `fraction` of the way from one sample to the next.
    struct Place {
        int before;
        int after;
        float fraction;
    };

    /// Dividing rounds alike in scalar and vector code, which a fused multiply-add would not.
    Place at(int pixel) const
    {
        const float place = std::clamp((static_cast<float>(pixel - start) + 0.5F) / step - 0.5F,
                                       0.0F, static_cast<float>(count - 1));
        const int before = static_cast<int>(place);
        return {before, std::min(before + 1, count - 1), place - static_cast<float>(before)};
    }

    /// The first and the last sample that some pixels need.
    std::pair<int, int> under(int pixel, int pixels) const
    {
        return {at(pixel).before, at(pixel + pixels - 1).after};
    }

    int start;  // the pixel where the first sample begins
    float step; // pixels per sample
    int count;
};

} // namespace mrf
