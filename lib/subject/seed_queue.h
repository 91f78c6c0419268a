// SPDX-License-Identifier: MIT

#pragma once

#include <set>

#include "seed/seed_input.h"

namespace mrf {

/// Lays a stroke mask over an earlier one of any size.
PlaneU8 overlayStrokes(const PlaneU8 &earlier, PlaneU8 later);

/// All the input that waits for one frame.
struct SeedQueue {
    /// Each has a mask, a box, a stroke mask or evidence, and the number of its subject. Oldest
    /// first.
    std::vector<SeedInput> marks;
    std::vector<Stroke> strokes; // each has its own number
    PlaneU8 guide;
    std::vector<Detection> detections;
    bool reset = false;
    bool discontinuity = false;

    /// Strokes accumulate. A mask or a box replaces those of the subject that it names, and a mask
    /// that names none replaces all.
    void push(SeedInput input);
    /// Empties the queue. Pushing the result, in order, would restore it.
    std::vector<SeedInput> take();

    /// Whether it has a mask, a box, strokes or evidence.
    bool hasMarks() const { return !marks.empty() || !strokes.empty(); }
    bool marksSubject() const { return hasMarks() || !guide.empty(); }

    /// The numbers of the subjects that there are strokes for, with 0 for those that name none.
    std::set<int> strokeSubjects() const;
    /// At the working resolution: 1 under foreground strokes, -1 under background strokes, else 0.
    /// Only those for the subject of this number are drawn.
    PlaneF strokesOn(Size working, int factor, int number) const;
};

} // namespace mrf
