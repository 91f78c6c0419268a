// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <utility>

#include "base/geometry.h"

namespace mrf {

/// A line segment of a brush stroke, in frame pixels.
struct Stroke {
    Point from;
    Point to;
    float radius = 0;
    bool subject = true;
    int number = 0; // of the subject that it is for, or 0 if it does not say
    /// A click, which the object model takes as a prompt. Otherwise it is a dot of the brush.
    bool isPoint = false;

    static Stroke point(Point at, bool onSubject) { return {at, at, 0, onSubject, 0, true}; }
};

/// The radius of the pointer's brush, as a fraction of the frame's height.
constexpr float kBrushFraction = 0.01F;

/// In a stroke mask, 255 is foreground, 0 is background, and this is neither.
constexpr uint8_t kUnpainted = 128;

/// Calls visit(x, y) for each pixel that a stroke covers in an image `factor` times smaller than
/// the frame. Even the thinnest stroke has no gaps.
template <typename Visit>
void forEachUnder(const Stroke &stroke, Size size, int factor, Visit visit)
{
    const auto scale = static_cast<float>(factor);
    const Point from = stroke.from / scale;
    const Point along = stroke.to / scale - from;
    const float radius = std::max(stroke.isPoint ? kBrushFraction * static_cast<float>(size.height)
                                                 : stroke.radius / scale,
                                  1.0F);
    const float squared = std::max(along.x * along.x + along.y * along.y, 1e-6F);
    const auto span = [radius](float start, float delta, int count) {
        const auto within = [count](float at) {
            return static_cast<int>(std::clamp(at, 0.0F, static_cast<float>(count)));
        };
        return std::pair{within(start + std::min(delta, 0.0F) - radius),
                         within(start + std::max(delta, 0.0F) + radius + 1)};
    };
    const auto [left, right] = span(from.x, along.x, size.width);
    const auto [top, bottom] = span(from.y, along.y, size.height);
    for (int y = top; y < bottom; ++y) {
        for (int x = left; x < right; ++x) {
            const Point at = Point{x + 0.5F, y + 0.5F} - from;
            const float fraction =
                std::clamp((at.x * along.x + at.y * along.y) / squared, 0.0F, 1.0F);
            if ((at - along * fraction).length() <= radius)
                visit(x, y);
        }
    }
}

} // namespace mrf
