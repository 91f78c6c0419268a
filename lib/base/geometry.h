// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>
#include <cmath>

namespace mrf {

struct Size {
    int width = 0;
    int height = 0;

    int area() const { return width * height; }
    bool operator==(const Size &) const = default;
};

struct Point {
    float x = 0;
    float y = 0;

    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
    Point operator-(Point other) const { return {x - other.x, y - other.y}; }
    Point operator*(float factor) const { return {x * factor, y * factor}; }
    Point operator/(float divisor) const { return {x / divisor, y / divisor}; }
    float length() const { return std::sqrt(x * x + y * y); }
};

/// Right and bottom are exclusive.
struct Box {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    static Box of(Size size) { return {0, 0, size.width, size.height}; }

    int width() const { return right - left; }
    int height() const { return bottom - top; }
    Size size() const { return {width(), height()}; }
    bool empty() const { return right <= left || bottom <= top; }
    bool operator==(const Box &) const = default;

    Box grown(int by) const { return {left - by, top - by, right + by, bottom + by}; }
    Box moved(int dx, int dy) const { return {left + dx, top + dy, right + dx, bottom + dy}; }

    Box within(const Box &other) const
    {
        return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
                std::min(bottom, other.bottom)};
    }

    Box joined(const Box &other) const
    {
        if (empty() || other.empty())
            return empty() ? other : *this;
        return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
                std::max(bottom, other.bottom)};
    }
};

/// The intersection over the union of two boxes.
inline float iouOf(const Box &a, const Box &b)
{
    const auto areaOf = [](const Box &box) {
        return box.empty() ? 0 : static_cast<float>(box.width()) * static_cast<float>(box.height());
    };
    const float both = areaOf(a.within(b));
    return both / (areaOf(a) + areaOf(b) - both + 1);
}

/// A region of interest: a scaled crop of a parent image, usually the working frame.
struct Roi {
    int left = 0; // in parent pixels
    int top = 0;
    float step = 1; // parent pixels per ROI pixel
    Size size;

    static Roi covering(Size working, float step)
    {
        const auto count = [step](int pixels) {
            return static_cast<int>(std::ceil(static_cast<float>(pixels) / step));
        };
        return {0, 0, step, {count(working.width), count(working.height)}};
    }

    Point origin() const { return {static_cast<float>(left), static_cast<float>(top)}; }
    Point toParent(Point point) const { return origin() + point * step; }
    Point fromParent(Point point) const { return (point - origin()) / step; }

    Box toParent(const Box &box) const
    {
        const auto down = [this](int at) { return static_cast<int>(std::floor(at * step)); };
        const auto up = [this](int at) { return static_cast<int>(std::ceil(at * step)); };
        return Box{down(box.left), down(box.top), up(box.right), up(box.bottom)}.moved(left, top);
    }
};

} // namespace mrf
