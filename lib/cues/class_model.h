// SPDX-License-Identifier: MIT

#pragma once

#include "cues/cue.h"

namespace mrf {

/// How often each bin occurs in the subject and in the background.
class ClassModel {
public:
    ClassModel() = default;
    ClassModel(const Bins &bins, const Field &subject, const Field &background);

    bool empty() const { return subject_.empty(); }
    const Field &subject() const { return subject_; }
    const Field &background() const { return background_; }

    /// Moves `share` of the way to another model. An empty one moves all the way.
    void blend(const ClassModel &other, float share);

    /// Per pixel, the log of how much likelier its bin is in the subject.
    Field logOdds(const Bins &bins) const;

private:
    Field subject_;
    Field background_;
};

/// The smoothed and normalised histogram of the pixels where `weights` is not zero.
Field densityOf(const Bins &bins, const Field &weights);

} // namespace mrf
