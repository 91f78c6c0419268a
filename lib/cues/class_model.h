// SPDX-License-Identifier: MIT

#pragma once

#include "cues/histogram.h"

namespace mrf {

/// How often each bin occurs in the subject and in the background.
struct ClassModel {
    Field subject;
    Field background;

    static ClassModel of(const Bins &bins, const Field &subject, const Field &background);

    /// Moves `share` of the way to another model.
    void blend(const ClassModel &other, float share);

    /// Per pixel, the log of how much likelier its bin is in the subject.
    Field logOdds(const Bins &bins) const;
};

/// The smoothed and normalised histogram of the pixels, each counted by its weight.
Field densityOf(const Bins &bins, const Field &weights);

} // namespace mrf
