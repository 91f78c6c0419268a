// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

// Every seed but a mask first becomes a SeedPrior. Boxes and planes are at the working resolution.

namespace mrf {

/// A logit that colour and motion cannot override.
constexpr float kCertainLogit = 12;

/// A soft trimap: roughly where the subject is. Everything outside `view` is background.
struct SeedPrior {
    Roi view;
    PlaneF prior;  // logits
    PlaneF labels; // the initial labels, 0 or 1
    Box extent;    // the box that the subject is known to fill, if any

    /// Overrides the prior and the labels with strokes, as SeedQueue::strokesOn returns them.
    void applyStrokes(const PlaneF &strokes);
};

/// Converts a box from frame pixels to the working resolution.
inline Box downscaledBox(const Box &box, int factor)
{
    return box.empty() ? Box() : Roi{0, 0, 1.0F / factor, {}}.toParent(box);
}

/// Each of these returns nothing if its input marks no subject.
std::optional<SeedPrior> priorFromBox(const Image3U8 &working, const Box &box);
/// The head and body of the person with this face.
std::optional<SeedPrior> priorFromFace(const Image3U8 &working, const Box &face);
/// `probability` is from 0 to 1. `weight` is the logit well inside its boundary.
std::optional<SeedPrior> priorFromProbability(const PlaneF &probability, float weight);
/// Strokes alone, or as a correction of `subject`. Each extends over nearby similar colours.
std::optional<SeedPrior> priorFromStrokes(const Image3U8 &working, const PlaneF &strokes,
                                          const PlaneF &subject);

} // namespace mrf
