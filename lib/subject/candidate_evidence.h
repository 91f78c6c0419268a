// SPDX-License-Identifier: MIT

#pragma once

#include "detect/detector.h"
#include "detect/motion_history.h"

namespace mrf {

/// What the searches so far say of one candidate.
struct Evidence {
    Box box{};
    float area = 0;     // as a fraction of the frame
    float likeness = 0; // the mean over its sightings
    int sightings = 0;
    bool moved = false;
    float settledSeconds = 0; // for which it has stayed in one place

    /// Whether it may be shown.
    bool isPerson() const { return moved || likeness >= Candidate::kConvincing; }
};

/// Follows candidates from one search to the next, by the overlap of their boxes.
class CandidateEvidence {
public:
    void advance(float seconds) { sinceSearch_ += seconds; }

    /// Takes the result of a search, and returns the evidence for each candidate.
    std::vector<Evidence> add(const std::vector<Candidate> &candidates, const Image3U8 &image,
                              const MotionHistory &motion);

private:
    std::vector<Evidence> last_;
    float sinceSearch_ = 0;
};

} // namespace mrf
