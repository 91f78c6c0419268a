// SPDX-License-Identifier: MIT

#pragma once

#include "base/geometry.h"

namespace mrf {

/// The part of the scene to work in, at two scales. The cues are weighed in the coarse one, and
/// the outline is cut in the fine one. For a small subject they are the same.
struct SearchRegion {
    Roi fine;
    Roi coarse;
};

/// The pixels in a window, which bound the time per frame.
struct SearchBudget {
    float fine = 70'000;
    /// A window with fewer than this costs no more at one scale than a full one at two.
    float singleScale = 30'000;
};

/// The subject's box, with room to move by `travel` scene pixels, as finely as the budget allows.
/// It keeps the steps of `last` if it can, and then their pixels coincide.
SearchRegion chooseSearchRegion(const Box &subject, float travel, Size working,
                                const SearchBudget &budget = {}, const SearchRegion &last = {});

} // namespace mrf
