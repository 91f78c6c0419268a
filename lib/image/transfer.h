// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "image/frame.h"

namespace mrf {

/// The steps from one colourimetry's non-linear R, G and B to another's, by way of display light.
/// The white of SDR is the reference white of ITU-R BT.2408, 203 cd/m², and HLG is for a display of
/// 1000. Light that the target cannot hold is clipped.
struct LightConversion {
    static constexpr int kTableSteps = 16383;
    /// Samples a function from 0 to 1. Light is looked up by its fourth root, for its dark end.
    using Table = std::span<const float>;

    /// Whether the same R, G and B are different colours in the two.
    static bool isNeeded(const Colourimetry &from, const Colourimetry &to);

    LightConversion(const Colourimetry &from, const Colourimetry &to);

    Table toLight;      // from the signal
    Table ootf;         // a gain, by luminance; empty but for HLG
    ColourMatrix gamut; // also scales from one peak to the other
    Table inverseOotf;
    Table toSignal;
};

} // namespace mrf
