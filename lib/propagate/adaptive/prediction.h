// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "mrf/segmentation.h"

// Motion-compensated prediction: a frame of a slow subject can take its energy from the frame
// before, along the optical flow. It then needs no cues, no network and no cut.

namespace mrf {

/// The parts of a Segmentation that move. They are empty if the subject has hardly moved at all.
struct Prediction {
    Image3F picture;
    PlaneF logits;
    PlaneF labels;
};

/// The area that differs between two soft masks, as a fraction of the first one's.
float changeBetween(const PlaneF &before, const PlaneF &after);

/// Moves `last` to the next frame. Returns nothing if it has no logits, if a part moves fast, if
/// the boundary has moved far, or if the flow does not explain the picture there.
std::optional<Prediction> predict(const Segmentation &last, const Image3U8 &working);

} // namespace mrf
