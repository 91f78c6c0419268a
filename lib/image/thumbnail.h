// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// A tiny copy of a frame, stretched to a fixed size, by which the picture can be recognised.
class Thumbnail {
public:
    static constexpr Size kSize{48, 27};

    explicit Thumbnail(const Image3U8 &working);
    explicit Thumbnail(const FrameView &frame);

    /// Whether `other` is this picture, but for noise, exposure and slight motion: as a whole, and
    /// under `region`, which is a mask of any size and may be empty.
    bool matches(const Thumbnail &other, const PlaneU8 &region = {}) const;

    /// Whether `other` has nothing in common with this picture, as after a shot change.
    bool isUnrelatedTo(const Thumbnail &other) const;

private:
    /// 1 in each cell that differs.
    PlaneF changesIn(const Thumbnail &other) const;

    Image3U8 cells_;
};

} // namespace mrf
