// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/connected_components.h"

// A guide is a segmenter's probability map, from 0 to 1, at the working resolution.

namespace mrf {

/// The largest connected components, in order, each in its own plane. Tiny ones are left out.
std::vector<PlaneF> largestBlobs(const PlaneF &probability, size_t maxCount);

/// Whether a component of a map is somebody other than the `count` subjects in `others`, or else a
/// part of one of them. `others` may be empty.
bool isNewcomer(const Blob &blob, const PlaneF &others, int count);

/// The map without the other subjects, and without the rims that a coarse map leaves around them.
PlaneF withoutOthers(PlaneF probability, const PlaneF &others, const PlaneF &subject);

/// If a component is two people side by side, with a gap between their heads, keeps the larger.
/// Returns whether it was.
bool splitPeople(PlaneF &blob);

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
