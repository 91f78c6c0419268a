// SPDX-License-Identifier: MIT

#pragma once

#include "image/histogram.h"

namespace mrf {

/// How often each bin occurs in the subject and in the background.
struct FgBgHistogram {
    PlaneF subject;
    PlaneF background;

    static FgBgHistogram of(const Bins &bins, const PlaneF &subject, const PlaneF &background);

    /// Moves `share` of the way to another model.
    void blend(const FgBgHistogram &other, float fraction);

    /// Per pixel, the log of how much likelier its bin is in the subject.
    PlaneF logits(const Bins &bins) const;
};

/// The smoothed and normalised histogram of the pixels, each counted by its weight.
PlaneF densityOf(const Bins &bins, const PlaneF &weights);

} // namespace mrf
