// SPDX-License-Identifier: MIT

#pragma once

#include <deque>

#include "subject/subject.h"

// Decides which subject a box, a stroke or a detection is for. Results are positions in `subjects`.

namespace mrf {

using Subjects = std::deque<Subject>;

/// The subject that the box is around, or else one that is not in view, or else the nearest.
size_t subjectOfBox(const Subjects &subjects, const Box &box);

/// The subject that has most of the strokes on it, or else the nearest. `strokes` is as
/// SeedQueue::strokesOn returns it.
size_t subjectOfStrokes(const Subjects &subjects, const PlaneF &strokes);

/// The lost subject that a candidate resembles most, or else the first number that nobody has had.
/// The number of a subject in `givenUp` goes to somebody else if no other is free.
std::optional<size_t> subjectOfCandidate(const Subjects &subjects, const Segmentation &candidate,
                                         SubjectSet givenUp);

/// 1 under every subject but `except`, which may be null. Empty if none of them is in view.
PlaneF maskOfSubjects(const Subjects &subjects, const Subject *except, Size working);

} // namespace mrf
