// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/colour.h"
#include "image/colour_matrix.h"

namespace mrf {

/// Automatic gain and white balance. It brightens dim video, and cancels sudden changes of the
/// light's brightness and colour, so that no later stage has to treat these as special cases.
class ExposureNormaliser {
public:
    /// Takes each frame in turn, `seconds` after the last.
    Image3U8 operator()(Image3U8 frame, float seconds);

    /// The map that was applied to the last frame.
    ColourMatrix correction() const;

private:
    /// Y, R, G and B in levels above black, for each cell of a grid.
    using Thumbnail = std::array<std::vector<float>, 4>;

    static Thumbnail thumbnailOf(const Image3U8 &frame);
    void cancelStep(const Thumbnail &before, const Thumbnail &after);

    Thumbnail thumbnail_; // of the last frame that was not black
    float gain_ = 1;
    Colour balance_{1, 1, 1}; // further gains for R, G and B
};

} // namespace mrf
