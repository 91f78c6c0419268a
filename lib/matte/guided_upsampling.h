// SPDX-License-Identifier: MIT

#pragma once

#include "matte/edge_tiles.h"
#include "matte/matting_network.h"

namespace mrf {

/// The coarse image on which a LinearAlpha was estimated.
struct CoarseImage {
    Roi view;              // in frame pixels; alpha is 0 outside it
    const PlaneU8 &labels; // 0 or 1; they decide alpha outside the band
    const ActivePixels &band;
    const Image3F &colours; // packed on the band
};

/// Interpolates the linear functions bilinearly, and evaluates them on a frame's own colours, as
/// the fast guided filter does (He and Sun, 2015).
class GuidedUpsampler {
public:
    GuidedUpsampler(const FrameView &frame, const CoarseImage &coarse, LinearAlpha linear);

    /// Whether another frame of the same size has the same colour space.
    bool suits(const FrameView &frame) const;

    /// `last` is the previous matte or empty.
    TiledAlpha operator()(const FrameView &frame, TiledAlpha last) const;

private:
    ColourMatrix toWorking_;
    Box valid_;
    EdgeTerms edge_;
    Plane<TileState> tiles_;
};

} // namespace mrf
