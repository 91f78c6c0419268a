// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// A value for each edge of a pixel lattice, stored at its left or upper end.
struct EdgeWeights {
    PlaneF right;
    PlaneF down;
};

/// The colour distance across each edge.
EdgeWeights contrastOf(const Image3F &image);

/// The bi-exponential edge-preserving filter. A path's weight is the product of its edges'
/// permeabilities. Two pixels are joined by two paths: across then down, and down then across.
class PermeabilityFilter {
public:
    explicit PermeabilityFilter(const EdgeWeights &permeability);
    /// Permeability falls by 1/e per `scale` of contrast and per `radius` pixels.
    PermeabilityFilter(const EdgeWeights &contrast, float scale, float radius);

    /// For each pixel, the sum over all pixels and both paths, in linear time.
    PlaneF operator()(const PlaneF &plane) const;

private:
    PlaneF acrossTransposed_;
    PlaneF down_;
};

} // namespace mrf
