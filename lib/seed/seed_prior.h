// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

// Every seed but a mask is first turned into a sketch. Boxes and fields are in scene pixels.

namespace mrf {

/// Log odds that colour and motion do not overrule.
constexpr float kCertainLogit = 12;

/// Roughly where the subject is. What lies outside the view is background.
struct SeedPrior {
    Roi view;
    PlaneF prior;  // log odds
    PlaneF labels; // a first guess, 0 or 1
    Box extent;    // what the subject is known to fill, if anything

    /// Overrules it with strokes, as Marks::strokesOn gives them.
    void applyStrokes(const PlaneF &strokes);
};

/// The scene pixels under a box of the frame.
inline Box downscaledBox(const Box &box, int factor)
{
    return box.empty() ? Box() : Roi{0, 0, 1.0F / factor, {}}.toParent(box);
}

/// Each gives nothing if it is shown no subject.
std::optional<SeedPrior> priorFromBox(const Image3U8 &working, const Box &box);
/// The head and body of the person with this face.
std::optional<SeedPrior> priorFromFace(const Image3U8 &working, const Box &face);
/// `opinion` is from 0 to 1, and `weight` the log odds that it has well inside its outline.
std::optional<SeedPrior> priorFromProbability(const PlaneF &probability, float weight);
/// Strokes alone, or as a correction of `subject`: each claims what looks like it nearby.
std::optional<SeedPrior> priorFromStrokes(const Image3U8 &working, const PlaneF &strokes,
                                          const PlaneF &subject);

} // namespace mrf
