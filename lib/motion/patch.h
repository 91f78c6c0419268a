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
    PatchMatcher(const Picture &from, const Picture &to);

    /// The mean squared colour difference, with most of any change in brightness forgiven.
    float cost(Corner corner, Point shift) const;

    /// Improves a match by Gauss-Newton steps on luma. It never gets worse.
    Match refine(Corner corner, Match start) const;

    /// Adds the patch's shift to `total` and its weight to `weights`, pixel by pixel, the more
    /// the better that pixel matches.
    void vote(Corner corner, Point shift, Flow &total, Field &weights) const;

    /// What the kernels read.
    struct Planes {
        const Picture &from;
        Picture to; // with a border
        Field gradientX;
        Field gradientY;
    };

private:
    Planes planes_;
};

} // namespace mrf
