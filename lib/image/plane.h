// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "base/aligned_buffer.h"
#include "base/geometry.h"

namespace mrf {

/// A two-dimensional array with value semantics. Kernels may read and write the padding of its
/// rows, and read a few vectors past the last row; those values never affect a result.
template <typename T>
class Plane {
public:
    Plane() = default;

    /// The samples start undefined.
    explicit Plane(Size size)
        : size_(size), stride_((size.width + kRowAlignment - 1) / kRowAlignment * kRowAlignment),
          storage_((paddedCount() + kSlack) * sizeof(T))
    {
    }

    Plane(Size size, T value) : Plane(size) { std::fill_n(data(), paddedCount(), value); }

    Plane(const Plane &other) : Plane(other.size_)
    {
        std::copy_n(other.data(), paddedCount(), data());
    }

    Plane(Plane &&other) noexcept { swap(other); }

    Plane &operator=(Plane other) noexcept
    {
        swap(other);
        return *this;
    }

    ~Plane() = default;

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }
    bool empty() const { return size_.area() == 0; }
    ptrdiff_t stride() const { return stride_; }
    size_t paddedCount() const { return static_cast<size_t>(stride_ * size_.height); }

    T *data() { return static_cast<T *>(storage_.data()); }
    const T *data() const { return static_cast<const T *>(storage_.data()); }
    T *row(int y) { return data() + y * stride_; }
    const T *row(int y) const { return data() + y * stride_; }
    T &at(int x, int y) { return row(y)[x]; }
    const T &at(int x, int y) const { return row(y)[x]; }

    /// Rows above and below the plane repeat its first and last.
    const T *clampedRow(int y) const { return row(std::clamp(y, 0, size_.height - 1)); }

    bool operator==(const Plane &other) const
    {
        if (size_ != other.size_)
            return false;
        for (int y = 0; y < height(); ++y)
            if (!std::equal(row(y), row(y) + width(), other.row(y)))
                return false;
        return true;
    }

private:
    static constexpr size_t kSlack = size_t{4} * kRowAlignment;

    void swap(Plane &other) noexcept
    {
        std::swap(size_, other.size_);
        std::swap(stride_, other.stride_);
        std::swap(storage_, other.storage_);
    }

    Size size_;
    ptrdiff_t stride_ = 0;
    AlignedBuffer storage_;
};

using PlaneF = Plane<float>;
using PlaneU8 = Plane<uint8_t>;

constexpr float kBlack = 16;
constexpr float kWhite = 235;
constexpr float kGrey = 128; // neutral chroma

/// Y, U and V, as limited-range BT.601 on an 8-bit scale, whatever the input was.
using Image3F = std::array<PlaneF, 3>;
using Image3U8 = std::array<PlaneU8, 3>;

/// The part of `source` within `box`. The source's border is replicated.
template <typename T>
Plane<T> crop(const Plane<T> &source, const Box &box)
{
    Plane<T> result(box.size());
    const int width = std::max(box.width(), 0);
    const int begin = std::clamp(-box.left, 0, width);
    const int end = std::clamp(source.width() - box.left, begin, width);
    for (int y = 0; y < box.height(); ++y) {
        const T *from = source.clampedRow(box.top + y);
        T *to = result.row(y);
        std::fill(to, to + begin, from[0]);
        if (end > begin)
            std::copy_n(from + box.left + begin, end - begin, to + begin);
        std::fill(to + end, to + width, from[source.width() - 1]);
    }
    return result;
}

/// Copies `part`, which must fit, into `target`.
template <typename T>
void paste(const Plane<T> &part, int left, int top, Plane<T> &target)
{
    for (int y = 0; y < part.height(); ++y)
        std::copy_n(part.row(y), part.width(), target.row(top + y) + left);
}

/// Each sample takes the value found (dx, dy) away.
template <typename T>
Plane<T> shifted(const Plane<T> &source, int dx, int dy)
{
    return crop(source, Box::of(source.size()).moved(dx, dy));
}

template <typename T>
Plane<T> padded(const Plane<T> &source, int border)
{
    return crop(source, Box::of(source.size()).grown(border));
}

/// Applies a plane operation to Y, U and V.
template <typename T, typename Operation>
auto eachChannel(const std::array<Plane<T>, 3> &image, Operation operation)
{
    return std::array{operation(image[0]), operation(image[1]), operation(image[2])};
}

} // namespace mrf
