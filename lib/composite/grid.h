// SPDX-License-Identifier: MIT

#pragma once

#include "composite/backdrop.h"
#include "composite/composite.h"
#include "image/arithmetic.h"
#include "image/tiled_alpha.h"

namespace mrf {

/// The means of a frame's colours and alpha over square cells.
struct Grid {
    // Low-frequency data is kept on a grid with about this many rows of cells.
    static constexpr int kGridRows = 135;
    // A cell whose mean alpha is this close to 0 or 255 is pure background or pure foreground.
    static constexpr float kPurity = 2;
    // The largest rounding error in the mean alpha of an opaque cell.
    static constexpr float kRounding = 1e-3F;

    explicit Grid(const AlphaFrameView &source)
        : cell(2 * std::max(1, (source.picture.size.height + kGridRows) / (2 * kGridRows))),
          alpha(Roi::covering(source.picture.size, static_cast<float>(cell)).size),
          colours{PlaneF(alpha.size()), PlaneF(alpha.size()), PlaneF(alpha.size())}
    {
        forEachStrip(source.picture.size, cell, [&](int top, Size strip) {
            const auto average = [&](const Component &component, int depth, PlaneF &means) {
                averageCells(fromRow(component, top), samplesOf(component, strip), depth,
                             cell >> component.shiftX, means.row(top / cell));
            };
            average(source.alpha, 8, alpha);
            for (size_t c = 0; c < 3; ++c)
                average(source.picture.components[c], source.depth, colours[c]);
        });
    }

    Size cellOf(const Component &component) const
    {
        return {cell >> component.shiftX, cell >> component.shiftY};
    }

    /// 1 in the pure cells of that class.
    PlaneF subject() const { return greater(alpha, 255 - kPurity); }
    PlaneF background() const { return greater(kPurity, alpha); }

    /// The least and the greatest value of a plane of cells, under a box of pixels.
    std::pair<float, float> rangeOf(const PlaneF &plane, const Box &box) const
    {
        float least = INFINITY;
        float most = -INFINITY;
        for (int y = box.top / cell; y * cell < box.bottom; ++y) {
            for (int x = box.left / cell; x * cell < box.right; ++x) {
                least = std::min(least, plane.at(x, y));
                most = std::max(most, plane.at(x, y));
            }
        }
        return {least, most};
    }

    TileState tileStateOf(const Box &box) const
    {
        const auto [minAlpha, maxAlpha] = rangeOf(alpha, box);
        return maxAlpha == 0                ? TileState::None
               : minAlpha > 255 - kRounding ? TileState::Whole
                                            : TileState::Part;
    }

    int cell; // in pixels; even, so that chroma has the same grid
    PlaneF alpha;
    Image3F colours;
};

} // namespace mrf
