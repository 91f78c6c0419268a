// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// Why there are no labels.
enum class Loss { NothingLeft, EmptySeed, Interrupted, Vanished, OtherColours, Flood };

/// One frame's labels, over the part of the scene that holds the subject.
struct Segmentation {
    Viewport view;
    Picture picture;
    Field labels;         // 1 subject, 0 background; empty while the subject is lost
    float confidence = 0; // 0 to 1

    // The room behind the subject and how far to believe it, 0 to 1. Empty if it is not known.
    Picture plate;
    Field plateTrust;
    Field beforePlate; // the trust where something stands before the plate, else 0

    Loss loss = Loss::NothingLeft;
};

} // namespace mrf
