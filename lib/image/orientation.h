// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <utility>

#include "image/plane.h"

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

    /// The transform from the upright image back to the stored one.
    Orientation inverse() const { return transpose ? Orientation{true, flipY, flipX} : *this; }

    /// This transform, followed by `next`.
    Orientation then(Orientation next) const
    {
        return {transpose != next.transpose, (next.transpose ? flipY : flipX) != next.flipX,
                (next.transpose ? flipX : flipY) != next.flipY};
    }

    /// Where a box of a stored image of this size lies in the upright one.
    Box apply(Box box, Size stored) const
    {
        const Size size = apply(stored);
        if (transpose)
            box = {box.top, box.left, box.bottom, box.right};
        if (flipX)
            box = {size.width - box.right, box.top, size.width - box.left, box.bottom};
        if (flipY)
            box = {box.left, size.height - box.bottom, box.right, size.height - box.top};
        return box;
    }

    template <typename T>
    Plane<T> apply(Plane<T> stored) const
    {
        if (*this == Orientation{} || stored.empty())
            return stored;
        Plane<T> upright(apply(stored.size()), 0);
        for (int y = 0; y < stored.height(); ++y) {
            for (int x = 0; x < stored.width(); ++x) {
                const auto [column, row] = uprightAt(x, y, upright.size());
                upright.at(column, row) = stored.at(x, y);
            }
        }
        return upright;
    }

    Image3U8 apply(const Image3U8 &stored) const
    {
        return eachChannel(stored, [this](const PlaneU8 &plane) { return apply(plane); });
    }

    bool operator==(const Orientation &) const = default;
};

} // namespace mrf
