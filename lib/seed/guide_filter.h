// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/plane.h"

// An opinion is a segmenter's belief per scene pixel, from 0 to 1.

namespace mrf {

/// Its largest few figures, largest first, each alone. Specks are left out.
std::vector<PlaneF> largestBlobs(const PlaneF &probability, size_t most);

/// A segmenter marks everybody. This keeps what it says about the subject.
class GuideComponentFilter {
public:
    void pass(float seconds) { mergeHoldoff_ -= seconds; }

    /// `subject` is the present labels. Empty if the opinion has missed the subject.
    PlaneF operator()(const PlaneF &probability, const PlaneF &subject);

private:
    float mergeHoldoff_ = 0; // seconds for which a stranger may still be touching the subject
};

} // namespace mrf
