// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"

namespace mrf {

constexpr int kPatchSize = 8;

/// Matches square patches of one picture in another. A patch is named by its upper left corner,
/// and lies wholly inside the picture.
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

    /// Both pictures have one size, of at least a patch. `from` must outlive the matcher.
    PatchMatcher(const Image3F &from, const Image3F &to);

    /// The mean squared colour difference, with most of any change in brightness forgiven.
    float cost(Corner corner, Point shift) const;

    /// Improves a match by Gauss-Newton steps on luma. It never gets worse.
    Match refine(Corner corner, Match start) const;

    /// Adds the patch's shift to `total` and its weight to `weights`, pixel by pixel, the more
    /// the better that pixel matches.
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
