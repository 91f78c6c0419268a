// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/colour.h"
#include "image/connected_components.h"

namespace mrf {

/// A run of pixels that belong to one superpixel.
struct Span : Run {
    int region;
};

/// An image divided into superpixels (regions). Each has a home cell on a coarse lattice and takes
/// its row-major index, so a value per region is a small plane. A region may be empty.
struct Superpixels {
    Size size;
    std::vector<Span> spans; // cover the image, in raster order

    PlaneF area;
    Image3F colour; // the mean
    PlaneF x;       // of the centre, in pixels
    PlaneF y;

    Size lattice() const { return area.size(); }
    int count() const { return lattice().area(); }

    /// The width and height of a cell, in pixels.
    Point cell() const
    {
        return {static_cast<float>(size.width) / static_cast<float>(lattice().width),
                static_cast<float>(size.height) / static_cast<float>(lattice().height)};
    }

    Colour colourOf(int region) const
    {
        return colourAt(colour, region % lattice().width, region / lattice().width);
    }
};

/// The sample of a lattice-sized plane that belongs to `region`.
template <typename F>
auto &valueOf(F &plane, int region)
{
    return plane.at(region % plane.width(), region / plane.width());
}

/// Two regions that touch.
struct Adjacency {
    int first;
    int second;

    bool operator==(const Adjacency &) const = default;
};

/// Calls visit(earlier, later, length) for the spans that share `length` pixel sides.
template <typename Visit>
void forEachTouch(const std::vector<Span> &spans, Visit visit)
{
    for (size_t i = 1; i < spans.size(); ++i)
        if (spans[i].begin > 0)
            visit(spans[i - 1], spans[i], 1);
    const Span *last = spans.data() + spans.size();
    const Span *upper = spans.data();
    const Span *lower = std::find_if(upper, last, [](const Span &span) { return span.y > 0; });
    while (lower != last) {
        const int end = std::min(upper->end, lower->end);
        visit(*upper, *lower, end - std::max(upper->begin, lower->begin));
        upper += upper->end == end;
        lower += lower->end == end;
    }
}

/// Each pair of neighbours once, with first < second, in the order of `first`.
std::vector<Adjacency> bordersOf(const Superpixels &regions);

/// The mean of an image-sized plane in each region; 0 in an empty one.
PlaneF meanPerRegion(const Superpixels &regions, const PlaneF &pixels);

/// Gives each pixel of `box` its region's value.
PlaneF paint(const Superpixels &regions, const PlaneF &values, const Box &box);

/// Enforces connectivity after SLIC: each region keeps its largest connected component, and every
/// other piece joins an adjacent region, by colour where possible. Only the spans change.
void mergeStrayPieces(Superpixels &regions, const Image3U8 &picture);

} // namespace mrf
