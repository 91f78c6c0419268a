// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "image/plane.h"
#include "image/stroke.h"

namespace mrf {

/// An upstream detector's box.
struct Detection {
    Box box;
    bool isFace = false;
};

/// All external input for one frame, from the application, the mask pad or the stream. Any part may
/// be empty. Images are of any size and are stretched to fit; boxes are in frame pixels.
struct SeedInput {
    PlaneU8 mask{}; // exact, as soft alpha
    Box box{};      // around the subject
    PlaneU8 strokeMask{};
    std::vector<Stroke> strokes{};
    PlaneU8 guide{};       // a segmenter's probability map, which may be wrong
    Detection detection{}; // used only by auto-seed=roi, while there is no subject

    bool reset = false;         // forget the subject, before the rest applies
    bool discontinuity = false; // this frame does not follow the last

    /// The running time of the frame that the images were made for, if that may be an earlier one.
    std::optional<std::chrono::nanoseconds> time{};
    std::string maskOrigin{}; // completes "the mask ..." in messages

    bool hasStrokes() const { return !strokeMask.empty() || !strokes.empty(); }
    bool marksSubject() const
    {
        return !mask.empty() || !box.empty() || hasStrokes() || !guide.empty();
    }

    /// Merges later input. Strokes accumulate; a mask or a box replaces the last of either.
    void add(SeedInput later);

    /// At the working resolution: 1 under foreground strokes, -1 under background strokes, else 0.
    PlaneF strokesOn(Size working, int factor) const;
};

} // namespace mrf
