// SPDX-License-Identifier: MIT

#pragma once

#include "object/object_queries.h"
#include "subject/known_background.h"
#include "subject/seed_queue.h"

// Gives a frame's masks, boxes and strokes to the subjects that they are for.

namespace mrf {

/// The position of a subject's number. While there can be only one, every seed is for it, and none
/// is named.
std::optional<size_t> namedSubject(const Subjects &subjects, int number);

/// Whether there is a mask that replaces all subjects.
bool replacesAll(const Subjects &subjects, const SeedQueue &seeds);

/// The mask that a subject starts from, at the frame's size.
struct StartMask {
    PlaneU8 alpha;         // empty if it goes on as before
    bool isGiven = false;  // by the user, for this frame
    bool keepEdge = false; // a smaller mask has no detail that tracking would lose
};

/// One for each subject.
std::vector<StartMask> routeMasks(const Subjects &subjects, const SeedQueue &seeds, Size frame);

/// Runs `change` on a subject for the user. What it gains is taken from the others.
void editSubject(Subjects &subjects, size_t index, const WorkingFrame &working,
                 const std::function<void(Subject &)> &change);

/// Offers a box or points to the object model. Returns whether that has changed the subject.
using Prompter = std::function<bool(size_t index, ObjectPrompt)>;

/// Call this once the subjects have reached the frame, and have started from their masks.
void applyBoxesAndStrokes(Subjects &subjects, const SeedQueue &seeds, const WorkingFrame &working,
                          const Prompter &prompter, KnownBackground &background);

} // namespace mrf
