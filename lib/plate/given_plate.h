// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "plate/plate_fit.h"

namespace mrf {

/// A picture of the empty scene, brought to one frame's position and lighting.
struct AlignedPlate {
    Image3F colours;
    PlaneF logits; // positive where the frame differs from it

    /// Whether what lies under `mask` is in the plate too, which then says nothing about it.
    bool holds(const PlaneF &mask) const;
};

/// A clean plate that the user has loaded or captured. Unlike the BackgroundModel, it never learns.
class GivenPlate {
public:
    /// In the working colour space, at any size.
    explicit GivenPlate(std::shared_ptr<const Image3U8> picture) : picture_(std::move(picture)) {}

    /// Takes each frame that is processed, and returns false once the plate has stopped fitting.
    bool check(const Image3U8 &working, const Occupancy &foreground, float seconds);

    /// Nothing if it does not fit this frame.
    std::optional<AlignedPlate> alignedTo(const Image3U8 &working, const Occupancy &foreground);

private:
    PlateFit fitTo(const Image3U8 &working, const Occupancy &foreground);

    std::shared_ptr<const Image3U8> picture_;
    Image3U8 scaled_; // to the working size
    PlaneU8 confidence_;
    ColourMatrix light_ = kIdentityColourMatrix;
    float sinceCheck_ = INFINITY;
    int misfits_ = 0; // checks in a row
    bool hasFitted_ = false;
};

} // namespace mrf
