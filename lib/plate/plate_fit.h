// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "base/ramp.h"
#include "image/colour_matrix.h"
#include "image/plane.h"

namespace mrf {

/// The global transform from the plate to a frame: frame(p) = light(plate(p + shift)).
struct PlateFit {
    Point shift;
    ColourMatrix light = kIdentityColourMatrix;
    float lightChange = 0; // the mean colour distance between this lighting and the last
    float noise = 0;       // the median residual colour distance
    float edgeMatch = 0;   // the fraction of the plate's edges that match

    /// From 0, if the plate is of no use for this frame, to 1.
    float quality() const
    {
        constexpr Ramp kByEdges{0.52F, 0.68F};
        constexpr Ramp kByNoise{12, 8};
        return kByEdges(edgeMatch) * kByNoise(noise);
    }
};

/// The background model before the fit.
struct PlateState {
    const Image3U8 &colours;
    const PlaneU8 &confidence;
    const ColourMatrix &light;
};

/// Whether a point of the working frame is foreground.
using Occupancy = std::function<bool(Point)>;

/// Iteratively reweighted least squares (Lucas-Kanade for the shift), on sparse background pixels
/// that have some confidence. A shift of more than about a pixel needs `searchForBump`.
PlateFit fitPlate(const Image3U8 &working, const PlateState &plate, const Occupancy &foreground,
                  bool searchForBump);

/// The colour distance that noise explains, at a ROI's step.
inline float toleranceFor(float noise, float step)
{
    constexpr float kLeast = 3;
    constexpr float kPerNoise = 1.5F;
    return kLeast + kPerNoise * noise / std::sqrt(step);
}

/// The colour distance from an image to the plate, divided by the tolerated distance. That is
/// `tolerance` in flat areas, and more at edges and in shadows.
PlaneF mismatchOf(const Image3F &image, const Image3F &plate, float tolerance);

} // namespace mrf
