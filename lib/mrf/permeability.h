// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// A value for each link of a pixel lattice, stored at its left or upper end.
struct EdgeWeights {
    PlaneF right;
    PlaneF down;
};

/// The colour distance across each link.
EdgeWeights contrastOf(const Image3F &picture);

/// The bi-exponential filter. A path's weight is the product of its links' permeabilities, and
/// two pixels are joined by two paths: across then down, and down then across.
class PermeabilityFilter {
public:
    explicit PermeabilityFilter(const EdgeWeights &permeability);
    /// Permeability falls by 1/e for every `kernel` of contrast and every `reach` pixels.
    PermeabilityFilter(const EdgeWeights &contrast, float kernel, float reach);

    /// For each pixel, the sum over all pixels and both paths, in linear time.
    PlaneF operator()(const PlaneF &field) const;

private:
    PlaneF acrossTransposed_;
    PlaneF down_;
};

} // namespace mrf
