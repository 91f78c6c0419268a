// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"

namespace mrf {

constexpr int kPatchSize = 8;

/// Matches square patches of one image in another, for DIS flow. A patch is identified by its upper
/// left corner, and lies entirely inside the image.
class PatchMatcher {
public:
    struct Corner {
        int x;
        int y;
    };

    struct Match {
        Point shift;
        float cost;
    };

    /// The images have the same size, of at least a patch. `from` must outlive the matcher.
    PatchMatcher(const Image3F &from, const Image3F &to);

    /// The mean squared colour difference, ignoring most of any brightness offset.
    float cost(Corner corner, Point shift) const;

    /// Inverse compositional Lucas-Kanade (Baker and Matthews) on luma. The cost never rises.
    Match refine(Corner corner, Match start) const;

    /// Densification: for each pixel of the patch, adds the weighted shift to `total` and the
    /// weight to `weights`. A pixel that matches better has a higher weight.
    void vote(Corner corner, Point shift, Flow &total, PlaneF &weights) const;

    /// What the kernels read.
    struct Planes {
        const Image3F &from;
        Image3F to; // with a border
        PlaneF gradientX;
        PlaneF gradientY;
    };

private:
    Planes planes_;
};

} // namespace mrf
