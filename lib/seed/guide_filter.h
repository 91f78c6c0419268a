// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// A guide is a segmenter's probability map, from 0 to 1, at the working resolution.

namespace mrf {

/// A segmenter marks every person. This keeps only the subject's connected components.
class GuideComponentFilter {
public:
    void pass(float seconds) { mergeHoldoff_ -= seconds; }

    /// `subject` is the current labels. The result is empty if the guide has missed the subject.
    PlaneF operator()(const PlaneF &probability, const PlaneF &subject);

    /// The same for a subject that is one person, and a map of only the area around them.
    PlaneF onePerson(const PlaneF &probability, const PlaneF &subject);

private:
    float mergeHoldoff_ = 0; // seconds for which a distractor may still be touching the subject
    int agreements_ = 0;     // maps that have added little to the subject
};

} // namespace mrf
