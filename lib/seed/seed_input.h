// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "detect/detector.h"
#include "image/stroke.h"

namespace mrf {

/// One piece of input, from the application, the mask pad or the stream. Any part may
/// be empty. Images are of any size and are stretched to fit; boxes are in frame pixels.
struct SeedInput {
    PlaneU8 mask{}; // exact, as soft alpha
    Box box{};      // around the subject
    PlaneU8 strokeMask{};
    std::vector<Stroke> strokes{};
    PlaneU8 guide{};                     // a segmenter's probability map, which may be wrong
    PlaneU8 evidence{};                  // the subject's coverage, as another pass has found it
    std::vector<Detection> detections{}; // largest first; used only by auto-seed=roi
    PlaneU8 labels{}; // the subject's number at each pixel of `mask`; empty if it marks only one
    int subject = 0;  // the number that the mask, the box and the strokes are for, or 0 for any

    bool reset = false;         // forget the subject, before the rest applies
    bool discontinuity = false; // this frame does not follow the last

    /// The running time of the frame that the images were made for, if that may be an earlier one.
    std::optional<std::chrono::nanoseconds> time{};
    std::string maskOrigin{}; // completes "the mask ..." in messages

    bool hasStrokes() const { return !strokeMask.empty() || !strokes.empty(); }
    bool restarts() const { return !mask.empty() || !box.empty(); }
    bool marksSubject() const
    {
        return restarts() || hasStrokes() || !guide.empty() || !evidence.empty();
    }
};

} // namespace mrf
