// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

// Every seed but a mask is first turned into a sketch. Boxes and fields are in scene pixels.

namespace mrf {

/// Log odds that colour and motion do not overrule.
constexpr float kCertainOdds = 12;

/// Roughly where the subject is. What lies outside the view is background.
struct Sketch {
    Viewport view;
    Field prior;  // log odds
    Field labels; // a first guess, 0 or 1
    Box extent;   // what the subject is known to fill, if anything

    /// Overrules it with strokes, as Marks::strokesOn gives them.
    void obey(const Field &strokes);
};

/// The scene pixels under a box of the frame.
inline Box reducedBox(const Box &box, int factor)
{
    return box.empty() ? Box() : Viewport{0, 0, 1.0F / factor, {}}.toScene(box);
}

/// Each gives nothing if it is shown no subject.
std::optional<Sketch> sketchBox(const BytePicture &scene, const Box &box);
/// The head and body of the person with this face.
std::optional<Sketch> sketchPerson(const BytePicture &scene, const Box &face);
/// `opinion` is from 0 to 1, and `weight` the log odds that it has well inside its outline.
std::optional<Sketch> sketchOpinion(const Field &opinion, float weight);
/// Strokes alone, or as a correction of `subject`: each claims what looks like it nearby.
std::optional<Sketch> sketchStrokes(const BytePicture &scene, const Field &strokes,
                                    const Field &subject);

} // namespace mrf
