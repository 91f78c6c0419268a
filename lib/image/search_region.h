// SPDX-License-Identifier: MIT

#pragma once

#include "base/geometry.h"

namespace mrf {

/// The part of the working frame to process, at two scales. The cues are evaluated at the coarse
/// one, and the boundary is solved at the fine one. For a small subject they are the same.
struct SearchRegion {
    Roi fine;
    Roi coarse;
};

/// Limits on the pixels in a search region, which bound the time per frame.
struct SearchBudget {
    float fine = 70'000;
    /// A smaller region costs no more at one scale than a full-sized one does at two.
    float singleScale = 30'000;
    /// The most working pixels by which the margin of a scaled region grows with the subject.
    float context = INFINITY;
    /// A further margin, in which an occluded part may come back into view.
    float hidden = 0;
};

/// The subject's box, with a margin for `travel` working pixels of motion, at the finest step
/// within the budget. It keeps the steps of `last` if it can, and then their pixel grids coincide.
SearchRegion chooseSearchRegion(const Box &subject, float travel, Size working,
                                const SearchBudget &budget = {}, const SearchRegion &last = {});

} // namespace mrf
