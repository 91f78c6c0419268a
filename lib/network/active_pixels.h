// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// A sparse set of an image's pixels, numbered from 1 in raster order. Number 0 stands for every
/// pixel outside the set. Values on the set are "packed": a plane of one row, with a sample for
/// each number, so that plane arithmetic applies to them.
class ActivePixels {
public:
    /// The furthest that a neighbour may be looked up along either axis.
    static constexpr int kMaxDilation = 8;

    struct Pixel {
        int x;
        int y;
    };

    /// The non-zero pixels of `mask`.
    explicit ActivePixels(const PlaneU8 &mask);

    /// Includes number 0, whose position is (0, 0).
    std::span<const Pixel> pixels() const { return pixels_; }
    int count() const { return static_cast<int>(pixels_.size()); }
    Size packedSize() const { return {count(), 1}; }

    /// The pixel's entry in a map of the numbers, whose rows are `stride()` apart.
    const int32_t *numberAt(Pixel pixel) const
    {
        return numbers_.row(pixel.y + kMaxDilation) + pixel.x + kMaxDilation;
    }
    ptrdiff_t stride() const { return numbers_.stride(); }

    /// Packs valueAt(x, y).
    template <typename Source>
    PlaneF packEach(Source valueAt) const
    {
        PlaneF packed(packedSize());
        float *out = packed.data();
        for (const auto [x, y] : pixels_)
            *out++ = static_cast<float>(valueAt(x, y));
        return packed;
    }

    template <typename T>
    PlaneF pack(const Plane<T> &plane) const
    {
        return packEach([data = plane.data(), stride = plane.stride()](int x, int y) {
            return data[y * stride + x];
        });
    }

    template <typename T>
    Image3F pack(const std::array<Plane<T>, 3> &image) const
    {
        Image3F packed{PlaneF(packedSize()), PlaneF(packedSize()), PlaneF(packedSize())};
        const std::array in{image[0].data(), image[1].data(), image[2].data()};
        std::array out{packed[0].data(), packed[1].data(), packed[2].data()};
        for (const ptrdiff_t stride = image[0].stride(); const auto [x, y] : pixels_)
            for (size_t c = 0; c < 3; ++c)
                *out[c]++ = in[c][y * stride + x];
        return packed;
    }

    /// Writes packed values to their pixels.
    template <typename T>
    void unpack(const Plane<T> &packed, Plane<T> &plane) const
    {
        const T *in = packed.data();
        T *out = plane.data();
        const ptrdiff_t stride = plane.stride();
        for (const auto [x, y] : pixels().subspan(1))
            out[y * stride + x] = *++in;
    }

private:
    std::vector<Pixel> pixels_{{0, 0}};
    Plane<int32_t> numbers_;
};

} // namespace mrf
