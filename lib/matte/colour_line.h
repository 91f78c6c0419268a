// SPDX-License-Identifier: MIT

#pragma once

#include "matte/boundary_band.h"

// The compositing equation makes alpha a linear function of a pixel's colour, if the foreground and
// background colours are known. These estimate that function. All planes are packed on a band.

namespace mrf {

struct ColourLine {
    /// Of the pixel's own colour: -0.5 for the background's, and 0.5 for the foreground's. It falls
    /// to 0 where the two are alike.
    PlaneF position;
    /// The change of position per level of Y, U and V.
    Image3F slope;
    /// The squared distance between the two colours, in units of the least that is distinct.
    PlaneF separation;

    /// The change of position for a change of colour.
    PlaneF shiftBy(const Image3F &change) const;
};

/// The colours of the two classes around each pixel.
struct LocalColours {
    Image3F foreground;
    Image3F background;
    /// Within the classes: YY, YU, YV, UU, UV and VV.
    std::array<PlaneF, 6> covariance;
};

/// Normalised convolution (Knutsson and Westin) at these dilations. Pixels within `mixed` of the
/// boundary count only where there are no others, and further ones count for more.
LocalColours localColoursOf(const BoundaryBand &band, const Image3F &colours, float mixed,
                            std::span<const int> dilations);

/// Projects at right angles on the line between the two colours.
ColourLine euclideanLine(const Image3F &colours, const Image3F &foreground,
                         const Image3F &background);

/// Fisher's linear discriminant, which discounts the directions in which either class varies.
ColourLine discriminantLine(const Image3F &colours, const LocalColours &local);

} // namespace mrf
