// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <utility>

#include "base/geometry.h"

namespace mrf {

/// The transform that makes a stored image upright: first the transposition, then the flips.
struct Orientation {
    bool transpose = false;
    bool flipX = false;
    bool flipY = false;

    /// From the value of Exif's and TIFF's tag. An invalid one means upright.
    static Orientation ofTag(uint64_t tag)
    {
        return {tag >= 5 && tag <= 8, tag == 2 || tag == 3 || tag == 6 || tag == 7,
                tag == 3 || tag == 4 || tag == 7 || tag == 8};
    }

    /// The upright size for a stored one, and the reverse.
    Size apply(Size size) const { return transpose ? Size{size.height, size.width} : size; }

    /// Where a stored pixel lies in the upright image, whose size is given.
    std::pair<int, int> uprightAt(int x, int y, Size upright) const
    {
        if (transpose)
            std::swap(x, y);
        return {flipX ? upright.width - 1 - x : x, flipY ? upright.height - 1 - y : y};
    }

    bool operator==(const Orientation &) const = default;
};

} // namespace mrf
