// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Compares any measure on the two sides of the expected outline, place by place.
class Sides {
public:
    /// `inside` and `outside` are 1 where each side is expected, else 0.
    Sides(Field inside, Field outside, float radius);

    const Field &inside() const { return inside_; }
    const Field &outside() const { return outside_; }

    /// The mean of a measure over the nearest pixels of one side.
    Field meanInside(const Field &measure) const;
    Field meanOutside(const Field &measure) const;

    /// Weighs a measure by how much higher it is inside than outside, near each pixel.
    Field whereItSeparates(const Field &measure) const;

private:
    Field gathered(const Field &field) const;
    Field enlarged(const Field &coarse) const;

    Field inside_;
    Field outside_;
    float radius_;
    Field insideShare_; // both are coarse
    Field outsideShare_;
};

} // namespace mrf
