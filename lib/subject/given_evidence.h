// SPDX-License-Identifier: MIT

#pragma once

#include "subject/seed_routing.h"

namespace mrf {

/// One frame's SeedInput::evidence. It decides what the subjects are, and leaves their boundaries,
/// and whatever it doubts, to the cut. Unlike a mask, it keeps the models and the graph.
class GivenEvidence {
public:
    GivenEvidence(const Subjects &subjects, const SeedQueue &seeds, Size working);

    /// Before the subjects are tracked.
    void addTo(Subjects &subjects, SubjectSet tracked, const Image3U8 &working) const;
    /// After that. Starts each subject that is new or lost, or has not followed its evidence.
    void enforce(Subjects &subjects, const Image3U8 &working) const;

private:
    std::vector<std::pair<size_t, PlaneF>> coverages_; // by subject, from 0 to 1
};

} // namespace mrf
