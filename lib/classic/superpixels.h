// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "classic/colour.h"
#include "image/regions.h"

namespace mrf {

/// A run of pixels that belong to one superpixel.
struct Span : Run {
    int region;
};

/// A picture cut into regions. Each has a home cell on a coarse lattice and is numbered after it,
/// row by row, so a value per region is a small Field. A region may be empty.
struct Superpixels {
    Size size;
    std::vector<Span> spans; // cover the picture, in reading order

    Field area;
    Picture colour; // the mean
    Field x;        // of the centre, in pixels
    Field y;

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

/// The sample of a lattice field that belongs to `region`.
template <typename F>
auto &valueOf(F &field, int region)
{
    return field.at(region % field.width(), region / field.width());
}

/// Two regions, and how many pixels or pixel sides they share.
struct Contact {
    int first;
    int second;
    int extent;

    bool operator==(const Contact &) const = default;
};

/// Calls visit(a, b, length) for the spans of two rows that share `length` columns, and moves both
/// pointers to the start of their next rows.
template <typename Visit>
void forEachOverlap(const Span *&a, const Span *&b, int width, Visit visit)
{
    for (int x = 0; x < width;) {
        const int end = std::min(a->end, b->end);
        visit(*a, *b, end - x);
        a += a->end == end;
        b += b->end == end;
        x = end;
    }
}

/// Calls visit(earlier, later, length) for the spans that share `length` pixel sides.
template <typename Visit>
void forEachTouch(const std::vector<Span> &spans, Size size, Visit visit)
{
    for (size_t i = 1; i < spans.size(); ++i)
        if (spans[i].begin > 0)
            visit(spans[i - 1], spans[i], 1);
    const Span *upper = spans.data();
    const Span *lower = upper;
    while ((lower++)->end < size.width) {
    }
    for (int y = 1; y < size.height; ++y)
        forEachOverlap(upper, lower, size.width, visit);
}

/// The neighbours and their borders' lengths, with first < second, in the order of `first`.
std::vector<Contact> bordersOf(const Superpixels &regions);

/// The regions of two pictures of one size that have pixels in common, in the order of `first`.
std::vector<Contact> overlapsOf(const Superpixels &first, const Superpixels &second);

/// The mean of a picture-sized field in each region; 0 in an empty one.
Field meanPerRegion(const Superpixels &regions, const Field &pixels);

/// Gives each pixel of `box` its region's value.
Field paint(const Superpixels &regions, const Field &values, const Box &box);

} // namespace mrf
