// SPDX-License-Identifier: MIT

#pragma once

#include "image/histogram.h"

namespace mrf {

/// Normalised histograms of the foreground (the subject) and the background.
struct FgBgHistogram {
    PlaneF subject;
    PlaneF background;

    static FgBgHistogram of(const Bins &bins, const PlaneF &subject, const PlaneF &background);

    /// Interpolates towards another model by `fraction`.
    void blend(const FgBgHistogram &other, float fraction);

    /// Per pixel, the log-likelihood ratio of foreground to background for its bin.
    PlaneF logits(const Bins &bins) const;
};

/// The smoothed and normalised histogram of the pixels, each counted by its weight.
PlaneF densityOf(const Bins &bins, const PlaneF &weights);

} // namespace mrf
