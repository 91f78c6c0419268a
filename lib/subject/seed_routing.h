// SPDX-License-Identifier: MIT

#pragma once

#include "subject/assignment.h"

// Gives a frame's box, strokes, guide and detections to the subjects that they are for.

namespace mrf {

/// The position of a subject's number. While there can be only one, every seed is for it, and none
/// is named.
std::optional<size_t> namedSubject(const Subjects &subjects, int number);

/// `boxed` is the subject that the seed's box is for, if it has one.
void applyBoxAndStrokes(Subjects &subjects, const SeedInput &seed, const WorkingFrame &working,
                        std::optional<size_t> boxed);

/// Runs the detectors that are due, and applies their results and the seed's guide.
void applyProposals(Subjects &subjects, const SeedInput &seed, const WorkingFrame &working);

} // namespace mrf
